import type { Check, PathTest } from '@nx-debt/core';
import type { CheckOptions } from '../../options';
import { projectsOnDisk } from '../../projects/manifests';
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

/** Scores the work tree. */
export async function check(workspace: Workspace, options: CheckOptions): Promise<Check> {
  return buildCheck(workspace, await prepareCheck(workspace, options));
}
