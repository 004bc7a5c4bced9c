import { DebtError, messageOf } from '@nx-debt/core';
import { askGit } from './ask-git';
import { NoGitError } from './stream-git';
import { type Repository, shallowCommits } from './repository';

export interface Revision {
  ref: string;
  hash: string;
  /** False for a bare tree, which has no history. */
  isCommit: boolean;
}

/** The object that a name stands for, if any. */
export async function lookUp(repository: Repository, name: string): Promise<string | undefined> {
  if (name.startsWith('-')) return undefined;
  try {
    const hash = await askGit(repository, ['rev-parse', '--verify', name]);
    return /^\w+$/.test(hash) ? hash : undefined;
  } catch (error) {
    if (error instanceof NoGitError || /dubious ownership|not a git repository/.test(messageOf(error)))
      throw error;
    return undefined;
  }
}

/** A branch may exist only as `origin/NAME`, as it does in most CI checkouts. */
export async function findRevision(repository: Repository, given: string): Promise<Revision | undefined> {
  for (const ref of [given, `origin/${given.replace(/^refs\/heads\//, '')}`]) {
    const commit = await lookUp(repository, `${ref}^{commit}`);
    const hash = commit ?? (await lookUp(repository, `${ref}^{tree}`));
    if (hash !== undefined) return { ref, hash, isCommit: commit !== undefined };
  }
  return undefined;
}

export const DEEPEN =
  'Run `git fetch --unshallow`, or set `fetch-depth: 0` (GitHub) or `GIT_DEPTH: 0` (GitLab).';

export function unknownRevision(repository: Repository, ref: string): DebtError {
  const isBranchName = /^\w[\w./-]*$/.test(ref) && !/^[0-9a-f]{7,}$/.test(ref);
  const branch = ref.replace(/^(origin|refs\/heads)\//, '');
  const fetch = isBranchName
    ? ` If it is a branch, fetch it: \`git fetch origin ${branch}:refs/remotes/origin/${branch}\`.`
    : '';
  const shallow = shallowCommits(repository).length > 0 ? ` This clone is shallow. ${DEEPEN}` : '';
  return new DebtError(`There is no revision "${ref}" in this clone.${shallow}${fetch}`);
}

export async function needRevision(repository: Repository, ref: string): Promise<Revision> {
  const revision = await findRevision(repository, ref);
  if (!revision) throw unknownRevision(repository, ref);
  return revision;
}
