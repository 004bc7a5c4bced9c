import { join } from 'node:path';
import { type Compare, DebtError } from '@nx-debt/core';
import { isFile, readText } from '../files';
import { type Repository, shallowCommits } from '../git/repository';
import { askGit } from '../git/ask-git';
import { DEEPEN, type Revision, findRevision, lookUp, needRevision, unknownRevision } from '../git/revisions';
import type { CompareOptions } from '../options';
import { nxDefaultBase } from '../projects/nx-default-base';
import { forkOf, mergeBases } from './merge-bases';

export type Sides = Pick<Compare, 'base' | 'head'>;

const emptyTree = async (repository: Repository, ref: string): Promise<Revision> => ({
  ref,
  hash: await askGit(repository, ['hash-object', '-t', 'tree', '--stdin']),
  isCommit: false,
});

/** Undefined before the first commit. */
async function headRevision(repository: Repository): Promise<Revision | undefined> {
  const hash = await lookUp(repository, 'HEAD');
  return hash === undefined ? undefined : { ref: 'HEAD', hash, isCommit: true };
}

async function namedBase(repository: Repository, ref: string): Promise<Revision> {
  const found = await findRevision(repository, ref);
  if (found) return found;
  // Before a first commit there was nothing, unless the history is only cut off there.
  const child = /^(.+?)[~^]1?$/.exec(ref)?.[1];
  const hash = child && (await lookUp(repository, `${child}^{commit}`));
  if (hash && !shallowCommits(repository).includes(hash)) return emptyTree(repository, ref);
  throw unknownRevision(repository, ref);
}

/** Nx's order with Turborepo's variable after Nx's, then the remote's default branch, main and master. */
async function defaultBase(repository: Repository): Promise<Revision> {
  const { NX_BASE, TURBO_SCM_BASE } = process.env;
  const set = NX_BASE || TURBO_SCM_BASE || nxDefaultBase(repository.root);
  if (set) return namedBase(repository, set);
  const nxDefault = isFile(join(repository.root, 'nx.json')) && (await findRevision(repository, 'main'));
  if (nxDefault) return nxDefault;
  const remoteHead = await askGit(repository, ['symbolic-ref', '--short', 'refs/remotes/origin/HEAD']).catch(
    () => undefined,
  );
  for (const ref of [remoteHead, 'main', 'master']) {
    const found = ref && (await findRevision(repository, ref));
    if (found) return found;
  }
  const hint = shallowCommits(repository).length > 0 ? ` This clone is shallow. ${DEEPEN}` : '';
  throw new DebtError(
    `There is no base to compare with: this clone has neither main nor master. Name one with --revision.${hint}`,
  );
}

/** A local branch is often behind the one that it follows, and what that one has is not this change's either. */
async function upstreamOf(repository: Repository, { ref }: Revision): Promise<string | undefined> {
  if (/^(origin\/|HEAD\b|[0-9a-f]{40,}$)/.test(ref)) return undefined;
  return (await lookUp(repository, `${ref}@{upstream}`)) ?? lookUp(repository, `refs/remotes/origin/${ref}`);
}

/** The commits that are being merged into HEAD. In a pre-merge-commit hook, git names them only in the environment. */
function mergeHeads({ gitDir, env }: Repository): string[] {
  const named = Object.keys(env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,})$/.exec(name)?.[1] ?? []);
  return readText(join(gitDir, 'MERGE_HEAD'))?.match(/\w+/g) ?? named;
}

/** What is staged is new against HEAD. During a merge, it is new against what git merged by itself. */
async function stagedBase(
  repository: Repository,
  head: string,
  merging: string[],
): Promise<[string, ...string[]]> {
  const merged = merging.length === 1 ? await lookUp(repository, 'AUTO_MERGE') : undefined;
  return merged ? ['AUTO_MERGE', merged] : ['HEAD', head, ...merging];
}

/** `bases` has more than the base's own hash if the base is the merge of several commits. */
export async function resolveSides(
  repository: Repository,
  options: CompareOptions,
): Promise<Sides & { bases: string[] }> {
  const given = options.revision ?? options.base;
  const merging = options.head === undefined ? mergeHeads(repository) : [];
  const seeksMergeBase = options.commonAncestor !== false && !options.noCommonAncestor;
  const sidesOf = (ref: string, bases: string[], head: string | undefined): Sides & { bases: string[] } => ({
    base: { ref, hash: bases[0] as string },
    head: { ref: options.head ?? (options.staged ? 'index' : 'work tree'), hash: head ?? null },
    bases,
  });
  const fork =
    given &&
    seeksMergeBase &&
    merging.length === 0 &&
    (await forkOf(repository, given, options.head ?? 'HEAD'));
  if (fork) return sidesOf(given, fork.bases, fork.head);

  const [tip, named] = await Promise.all([
    options.head === undefined ? headRevision(repository) : needRevision(repository, options.head),
    given === 'HEAD'
      ? headRevision(repository)
      : given === undefined
        ? undefined
        : namedBase(repository, given),
  ]);
  if (tip && !named && options.staged) {
    const [ref, ...bases] = await stagedBase(repository, tip.hash, merging);
    return sidesOf(ref, bases, tip.hash);
  }
  const base = named ?? (await (tip ? defaultBase(repository) : emptyTree(repository, 'the empty tree')));
  if (!seeksMergeBase || !base.isCommit || !tip?.isCommit) return sidesOf(base.ref, [base.hash], tip?.hash);

  const upstream = named ? undefined : await upstreamOf(repository, base);
  const bases = await mergeBases(
    repository,
    [...new Set([base.hash, upstream ?? base.hash])],
    [tip.hash, ...merging],
  );
  if (bases.length > 0) return sidesOf(base.ref, bases, tip.hash);
  const cause =
    shallowCommits(repository).length > 0
      ? `this clone is shallow. ${DEEPEN}`
      : 'their histories are unrelated. Use --no-common-ancestor to compare them as they are.';
  throw new DebtError(`No merge base between ${options.head ?? 'HEAD'} and ${base.ref}: ${cause}`);
}
