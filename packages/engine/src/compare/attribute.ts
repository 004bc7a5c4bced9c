import { folderOf, isInside, isManifestPath, projectLookup } from '@nx-debt/core';
import type { Entry, Source } from '../source/source';
import { projectsOf } from '../workspace/manifests';
import { loadOwners } from '../workspace/owners';
import { pathFilter } from '../workspace/path-filter';
import { projectFilter } from '../workspace/project-filter';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { Attribution } from './build-compare';

/** Whose each path is, and which paths are reported.  */
export async function attribute(
  workspace: Workspace,
  { base, head, differing }: { base: Source; head: Source; differing: Set<string> },
): Promise<Attribution> {
  const lostManifest = [...differing].some((path) => !head.entries.has(path) && isManifestPath(path));
  const isChosen = projectFilter(workspace.options);
  // Reading the manifests that a sparse checkout leaves out takes a process, and most changes lie inside it.
  const isNeeded = ({ path, onDisk }: Entry): boolean =>
    onDisk ||
    !head.isWorkTree ||
    isChosen !== undefined ||
    hasTreeRules(workspace.ruleset) ||
    [...differing].some((it) => isInside(folderOf(path), it));
  // Projects go by today's names; the base adds those that are gone.
  const projects = [
    ...(lostManifest ? await projectsOf(workspace, base) : []),
    ...(await projectsOf(workspace, head, isNeeded)),
  ];
  const projectOf = projectLookup(projects);
  const ownersOf = await loadOwners(workspace);
  const isWanted = pathFilter(workspace, ownersOf, projects);
  const { selects = () => true } = workspace.host;
  // Through a tree rule, a change can add a finding to a project that it did not touch, and that Nx did not select.
  const filter = (path: string): boolean =>
    isWanted(path) &&
    (isChosen?.(projectOf(path)) ?? true) &&
    (selects(projectOf(path)) || !differing.has(path));
  return { ruleset: workspace.ruleset, projectOf, ownersOf, filter };
}
