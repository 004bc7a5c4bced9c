import { DebtError, messageOf } from '@nx-debt/core';
import type { Clone } from '@nx-debt/engine';
import type { Job, Trigger } from './job';

/** The commit to compare with. Its merge base with HEAD is in the clone. */
export interface BaseCommit {
  hash: string;
  /** What reports call it. */
  name: string;
  /** Why it is not the usual one. */
  note?: string;
}

async function connected(clone: Clone, base: BaseCommit): Promise<BaseCommit> {
  if ((await clone.mergeBasesWith(base.hash)).length > 0) return base;
  throw new DebtError(`HEAD and ${base.name} (${base.hash}) share no history. Name the base with --base.`);
}

const branchBase = async (clone: Clone, name: string, note?: string): Promise<BaseCommit> =>
  connected(clone, { hash: await clone.fetchBranch(name), name, note });

/** A host may drop the commit that a forced push replaced, and GitLab does not say that a push was forced. */
async function sharedWith(clone: Clone, before: string): Promise<{ bases: string[]; cause?: string }> {
  try {
    await clone.fetchCommit(before);
  } catch (error) {
    return { bases: [], cause: /git fetch failed: .*/.exec(messageOf(error))?.[0] };
  }
  return { bases: await clone.mergeBasesWith(before) };
}

/** On `workflow_run` or `issue_comment`, a job that was started for the default branch may check out any commit. */
export const hasOtherCheckout = ({ head }: Clone, { trigger, commit = head }: Job): boolean =>
  trigger.kind === 'push' && trigger.before === undefined && commit !== head;

async function pushBase(
  clone: Clone,
  job: Job,
  { before, isForced, isProtected }: Trigger & { kind: 'push' },
): Promise<BaseCommit> {
  // Against its previous push, a topic branch would be blamed for what it merges in, and pass at its next push.
  if (!job.isOnDefaultBranch && !isProtected && job.defaultBranch)
    return branchBase(clone, job.defaultBranch);

  const usual = before === undefined ? undefined : { hash: before, name: 'the previous push' };
  if (usual && isForced === false) return connected(clone, usual);
  const { bases = [], cause } = usual ? await sharedWith(clone, usual.hash) : {};
  if (usual && bases.includes(usual.hash)) return usual;

  const why = usual ? 'This push replaced earlier commits' : 'This run has no previous push';
  if (!job.isOnDefaultBranch) {
    if (!job.defaultBranch)
      throw new DebtError(`${why}, and no default branch is known. Name the base with --base.`);
    return branchBase(clone, job.defaultBranch, `${why}, so it is compared with ${job.defaultBranch}.`);
  }
  if (usual && bases.length > 0)
    return { ...usual, note: `${why}, so it is compared with the last one that it kept.` };
  if (hasOtherCheckout(clone, job))
    throw new DebtError(
      `This job was started for ${job.commit}, but has checked out ${clone.head}. Name the base with --base.`,
    );
  const [parent] = clone.parents;
  if (!usual || !parent)
    return { hash: clone.head, name: 'HEAD', note: `${why}, so there is no change to judge.` };
  const note = `${why}, and none is left to compare with. Only its last commit is judged. ${cause ?? ''}`;
  return connected(clone, { hash: parent, name: 'the previous commit', note: note.trim() });
}

/** Finds the base of a job, and fetches what the clone lacks of it. */
export async function findBase(clone: Clone, job: Job): Promise<BaseCommit> {
  const { trigger } = job;
  if (trigger.kind === 'push') return pushBase(clone, job, trigger);
  // Against the target branch, an earlier entry's fix would pay for this one's debt.
  if (trigger.kind === 'queue') return connected(clone, { hash: trigger.base, name: 'the merge queue' });
  const hash = trigger.isTrialMerge(clone.head, clone.parents) ? clone.parents[0] : trigger.base;
  return hash ? connected(clone, { hash, name: trigger.target }) : branchBase(clone, trigger.target);
}

/** Fetches the branch or commit that `--base` names. What cannot be fetched, `compare` finds or reports by itself. */
export async function fetchNamedBase(clone: Clone, name: string): Promise<BaseCommit> {
  const branch = name.replace(/^(refs\/heads|(refs\/remotes\/)?origin)\//, '');
  const isBranch = /^\w[^\s~^:@*?[]*$/.test(branch) && branch !== 'HEAD';
  const fetching = /^[0-9a-f]{40,64}$/.test(name)
    ? clone.fetchCommit(name)
    : isBranch && clone.fetchBranch(branch);
  const hash = fetching && (await fetching.catch(() => undefined));
  if (hash) await clone.mergeBasesWith(hash);
  return { hash: hash || name, name };
}
