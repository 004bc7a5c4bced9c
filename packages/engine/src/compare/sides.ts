import { join } from 'node:path';
import { type Compare, DebtError } from '@nx-debt/core';
import { parseJsonc } from '../config/parse-data';
import { readText } from '../files';
import { type Repository, shallowCommits } from '../git/repository';
import {
  DEEPEN,
  type Revision,
  askGit,
  findRevision,
  forkOf,
  lookUp,
  mergeBase,
  needRevision,
  unknownRevision,
} from '../git/revisions';
import { runGit } from '../git/run-git';
import type { CompareOptions } from '../options';

export type Sides = Pick<Compare, 'base' | 'head'>;

const emptyTree = async (repository: Repository, ref: string): Promise<Revision> => ({
  ref,
  hash: (await runGit(repository, ['hash-object', '-t', 'tree', '--stdin'])).trim(),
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

/** Nx's order, then the remote's default branch, main and master. */
async function defaultBase(repository: Repository): Promise<Revision> {
  const nxJson = readText(join(repository.root, 'nx.json'));
  const settings = (nxJson?.trim() ? parseJsonc('nx.json', nxJson) : {}) as {
    defaultBase?: string;
    affected?: { defaultBase?: string };
  };
  const set = process.env.NX_BASE || settings.defaultBase || settings.affected?.defaultBase;
  if (set) return namedBase(repository, set);
  const nxDefault = nxJson === undefined ? undefined : await findRevision(repository, 'main');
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

/** What is staged is new against HEAD. During a merge, it is new against what git merged by itself. */
async function stagedBase(repository: Repository, head: string, isMerging: boolean): Promise<Revision> {
  const merged = isMerging ? await lookUp(repository, 'AUTO_MERGE') : undefined;
  return { ref: merged ? 'AUTO_MERGE' : 'HEAD', hash: merged ?? head, isCommit: false };
}

export async function resolveSides(repository: Repository, options: CompareOptions): Promise<Sides> {
  const given = options.revision ?? options.base;
  const merging =
    options.head === undefined ? (readText(join(repository.gitDir, 'MERGE_HEAD'))?.match(/\w+/g) ?? []) : [];
  const seeksMergeBase = options.commonAncestor !== false && !options.noCommonAncestor;
  const headRef = options.head ?? (options.staged ? 'index' : 'work tree');
  const fork =
    given &&
    seeksMergeBase &&
    merging.length === 0 &&
    (await forkOf(repository, given, options.head ?? 'HEAD'));
  if (fork) return { base: { ref: given, hash: fork.base }, head: { ref: headRef, hash: fork.head } };

  const [tip, named] = await Promise.all([
    options.head === undefined ? headRevision(repository) : needRevision(repository, options.head),
    given === 'HEAD'
      ? headRevision(repository)
      : given === undefined
        ? undefined
        : namedBase(repository, given),
  ]);
  const head = { ref: headRef, hash: tip?.hash ?? null };
  const base =
    named ??
    (await (!tip
      ? emptyTree(repository, 'the empty tree')
      : options.staged
        ? stagedBase(repository, tip.hash, merging.length > 0)
        : defaultBase(repository)));

  const usesMergeBase = seeksMergeBase && base.isCommit && tip?.isCommit;
  const hash = usesMergeBase ? await mergeBase(repository, base.hash, [tip.hash, ...merging]) : base.hash;
  if (hash !== undefined) return { base: { ref: base.ref, hash }, head };
  const cause =
    shallowCommits(repository).length > 0
      ? `this clone is shallow. ${DEEPEN}`
      : 'their histories are unrelated. Use --no-common-ancestor to compare them as they are.';
  throw new DebtError(`No merge base between ${options.head ?? 'HEAD'} and ${base.ref}: ${cause}`);
}
