import { mergeBase, needRevision } from '../git/revisions';
import { treeSource } from '../source/git-source';
import { needRepository } from '../workspace/locate';
import type { Workspace } from '../workspace/workspace';
import { differingPaths } from './differing-paths';
import { readChanges } from './read-changes';

/** The paths that this branch and its work tree have changed since a revision. */
export async function changedSince(workspace: Workspace, ref: string): Promise<Set<string>> {
  const { root, workTree } = workspace;
  const repository = needRepository({ root, ...workTree }, '--changed-since');
  const { hash, isCommit } = await needRevision(repository, ref);
  const forkPoint =
    isCommit && workTree.revision ? await mergeBase(repository, hash, [workTree.revision.hash]) : undefined;
  const base = await treeSource(repository, forkPoint ?? hash);
  const changes = await readChanges(workspace, {
    base,
    head: workTree,
    differing: differingPaths(workspace, base, workTree),
  });
  return new Set(changes.flatMap(({ after }) => after?.path ?? []));
}
