import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type PathTest, type Ruleset, folderOf, isManifestPath, projectLookup } from '@nx-debt/core';
import { pathFrom } from '../files';
import type { Entry } from '../git/source';
import type { CommonOptions, CompareOptions } from '../options';
import { projectsOf } from '../projects/manifests';
import { type OwnersOf, loadOwners } from '../workspace/owners';
import { pathFilter } from '../workspace/path-filter';
import { projectFilter } from '../workspace/project-filter';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { ChangeSources } from './change-sources';
import type { FileContents } from './read-changes';

export interface Attribution {
  ruleset: Ruleset;
  projectOf(path: string): string;
  ownersOf: OwnersOf;
  /** Whether the report covers the path. */
  filter(path: string): boolean;
}

/** A given path may name a file that only one of the sides has, and stands for a renamed file's old path too. */
function wantedPaths(
  { root, cwd, options }: Workspace,
  { base, head }: ChangeSources,
  changes: FileContents[],
  filterFor: (options: CommonOptions) => PathTest,
): PathTest {
  if (!options.paths?.length) return filterFor(options);
  const pathOf = (name: string): string => pathFrom(root, resolve(cwd, name));
  const isOffDisk = (name: string): boolean =>
    [base, head].some(({ entries }) => entries.has(pathOf(name))) && !existsSync(resolve(cwd, name));
  const offDisk = new Set(options.paths.filter(isOffDisk).map(pathOf));
  const paths = options.paths.filter((name) => !offDisk.has(pathOf(name)));
  const isOnDiskWanted = paths.length > 0 ? filterFor({ ...options, paths }) : () => false;
  const isOtherwiseWanted = filterFor({ ...options, paths: undefined });
  const isNamed: PathTest = (path) => (offDisk.has(path) ? isOtherwiseWanted(path) : isOnDiskWanted(path));
  const nextPaths = new Map(changes.map(({ before, after }) => [before?.path, after?.path]));
  // A hook is given the staged files that exist. What the commit deletes pays all the same.
  const isDeleted: PathTest = (path) =>
    (options as CompareOptions).staged === true &&
    nextPaths.has(path) &&
    !nextPaths.get(path) &&
    isOtherwiseWanted(path);
  return (path) => isNamed(path) || isNamed(nextPaths.get(path) ?? path) || isDeleted(path);
}

/** Whose each path is, and which paths are reported.  */
export async function attribute(
  workspace: Workspace,
  sources: ChangeSources,
  changes: FileContents[],
): Promise<Attribution> {
  const { base, head, differing } = sources;
  const lostManifest = [...differing].some((path) => !head.entries.has(path) && isManifestPath(path));
  const isChosen = projectFilter(workspace.options);
  const changedFolders = new Set([...differing].map(folderOf));
  for (const folder of changedFolders) changedFolders.add(folderOf(folder));
  // Reading the manifests that a sparse checkout leaves out takes a process, and most changes lie inside it.
  const isNeeded = ({ path, onDisk }: Entry): boolean =>
    onDisk ||
    !head.isWorkTree ||
    isChosen !== undefined ||
    hasTreeRules(workspace.ruleset) ||
    changedFolders.has(folderOf(path));
  // Projects go by today's names; the base adds those that are gone.
  const projects = [
    ...(lostManifest ? await projectsOf(workspace, base) : []),
    ...(await projectsOf(workspace, head, isNeeded)),
  ];
  const projectOf = projectLookup(projects);
  const ownersOf = await loadOwners(workspace);
  const isWanted = wantedPaths(workspace, sources, changes, (options) =>
    pathFilter({ ...workspace, options }, ownersOf, projects),
  );
  const { selects = () => true } = workspace.host;
  // Through a tree rule, a change can add a finding to a project that it did not touch, and that Nx did not select.
  const filter = (path: string): boolean =>
    isWanted(path) &&
    (isChosen?.(projectOf(path)) ?? true) &&
    (selects(projectOf(path)) || !differing.has(path));
  return { ruleset: workspace.ruleset, projectOf, ownersOf, filter };
}
