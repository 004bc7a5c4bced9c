import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Repository } from '../git/repository';
import { askGit, askHashes } from '../git/ask-git';
import { needRecentGit } from '../git/stream-git';
import { treeSource } from '../git/git-source';
import { readEntries } from '../git/read-entries';
import type { Source } from '../git/source';
import { temporaryFolder } from '../checkout/clean-up';

/**
 * The newest commits that any of the bases shares with any of the heads; the newest first. There are several after
 * two branches have merged each other.
 */
export async function mergeBases(
  repository: Repository,
  bases: string[],
  heads: string[],
): Promise<string[]> {
  const found = await Promise.all(
    bases.map((base) => askHashes(repository, ['merge-base', '--all', base, ...heads])),
  );
  const all = [...new Set(found.flat())];
  return bases.length > 1 && all.length > 1
    ? askHashes(repository, ['merge-base', '--independent', ...all])
    : all;
}

/** The usual case in one call: a head's commit and its merge bases with a base. Undefined if anything is amiss. */
export async function forkOf(
  repository: Repository,
  base: string,
  head: string,
): Promise<{ bases: string[]; head: string } | undefined> {
  if ([base, head].some((name) => /^[-^]|\.\./.test(name))) return undefined;
  const output = await askGit(repository, ['rev-parse', `${base}^{commit}...${head}^{commit}`]).catch(
    () => '',
  );
  const [tip, , ...bases] = /^\w+\n\w+(\n\^\w+)+$/.test(output) ? output.split(/\W+/) : [];
  return tip === undefined ? undefined : { bases, head: tip };
}

/**
 * The workspace as the merge of some commits has it, which is what git takes for the base when there are several.
 * Git writes the merge's objects to a temporary folder.
 */
export async function mergedSource(repository: Repository, commits: string[]): Promise<Source> {
  await needRecentGit(repository);
  const { folder: objects, remove } = temporaryFolder('merge');
  const { env, commonDir } = repository;
  const stores = [
    env.GIT_OBJECT_DIRECTORY ?? join(commonDir, 'objects'),
    env.GIT_ALTERNATE_OBJECT_DIRECTORIES,
  ];
  const scratch: Repository = {
    ...repository,
    env: {
      ...env,
      GIT_OBJECT_DIRECTORY: objects,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: stores.filter(Boolean).join(delimiter),
    },
  };
  try {
    let merged = commits[0] as string;
    for (const commit of commits.slice(1)) {
      // After a conflict, the tree holds both sides.
      const merge = ['merge-tree', '--write-tree', '--allow-unrelated-histories', merged, commit];
      const [tree = ''] = await askHashes(scratch, merge);
      const author = ['-c', 'user.name=nx-debt', '-c', 'user.email=nx-debt@localhost'];
      const parents = ['-p', merged, '-p', commit];
      merged = await askGit(scratch, [...author, 'commit-tree', '--no-gpg-sign', ...parents, tree], 'merge');
    }
    const source = await treeSource(scratch, merged);
    const written = [...source.entries.values()]
      .filter(({ blob = '' }) => existsSync(join(objects, blob.slice(0, 2), blob.slice(2))))
      .map((entry) => ({ entry, maxBytes: Infinity }));
    for await (const group of readEntries({ root: repository.root, repository: scratch }, written))
      for (const [{ entry }, content] of group) if (Buffer.isBuffer(content)) entry.bytes = content;
    return { entries: source.entries, isWorkTree: false, gitTree: commits[0] };
  } finally {
    remove();
  }
}
