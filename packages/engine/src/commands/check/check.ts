import type { Check, PathTest } from '@nx-debt/core';
import type { CheckOptions } from '../../options';
import { projectsOf, projectsOnDisk } from '../../projects/manifests';
import { loadOwners } from '../../workspace/owners';
import { pathFilter } from '../../workspace/path-filter';
import type { Workspace } from '../../workspace/workspace';
import { type CheckInput, buildCheck } from './build-check';
import { checkedSource } from './checked-source';

/** All that a check of the work tree needs but the scan. */
export async function prepareCheck(
  workspace: Workspace,
  { changedSince, limitTop }: CheckOptions,
): Promise<CheckInput> {
  const { workTree } = workspace;
  const ownersOf = await loadOwners(workspace);
  const projects = await projectsOnDisk(workspace);
  const isWanted = pathFilter(workspace, ownersOf, projects);
  const changed =
    changedSince === undefined
      ? undefined
      : await (await import('../../compare/changed-since')).changedSince(workspace, changedSince);
  const filter: PathTest = changed ? (path) => changed.has(path) && isWanted(path) : isWanted;
  return {
    source: await checkedSource(workspace),
    revision: workTree.revision,
    projects,
    ownersOf,
    filter,
    limitTop,
  };
}

/** Scores the work tree, or the commit that the host names. */
export async function check(workspace: Workspace, options: CheckOptions): Promise<Check> {
  const input = await prepareCheck(workspace, options);
  const { repository, host } = workspace;
  const hash = host.checksCommit;
  if (!hash || !repository) return buildCheck(workspace, input);
  const source = await (await import('../../git/git-source')).treeSource(repository, hash);
  const projects = await projectsOf(workspace, source);
  return buildCheck(workspace, { ...input, source, projects, revision: { hash, dirty: false } });
}
