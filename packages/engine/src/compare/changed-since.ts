import { needRevision } from '../git/revisions';
import { needRepository } from '../workspace/locate';
import type { Workspace } from '../workspace/workspace';
import { changeBetween } from './change-sources';
import { listBase } from './list-sides';
import { mergeBases } from './merge-bases';
import { readChanges } from './read-changes';

/** The paths that this branch and its work tree have changed since a revision. */
export async function changedSince(workspace: Workspace, ref: string): Promise<Set<string>> {
  const { root, workTree } = workspace;
  const repository = needRepository({ root, ...workTree }, '--changed-since');
  const { hash, isCommit } = await needRevision(repository, ref);
  const forks =
    isCommit && workTree.revision ? await mergeBases(repository, [hash], [workTree.revision.hash]) : [];
  const base = await listBase(repository, forks.length > 0 ? forks : [hash]);
  const changes = await readChanges(workspace, changeBetween(workspace, base, workTree));
  return new Set(changes.flatMap(({ after }) => after?.path ?? []));
}
