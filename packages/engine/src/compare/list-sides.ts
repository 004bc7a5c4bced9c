import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, inFolder, isInside, nameOf } from '@nx-debt/core';
import { pathFrom } from '../files';
import { linkAttributes } from '../git/attributes';
import { indexSource, treeSource } from '../git/git-source';
import type { Repository } from '../git/repository';
import type { Source } from '../git/source';
import type { CompareOptions } from '../options';
import { type Location, needRepository } from '../workspace/locate';
import { type AcceptLines, readAcceptLines } from './accepted';
import { mergedSource } from './merge-bases';
import { type Sides, resolveSides } from './sides';

/** The two sides of a change, as git has them. */
export interface ListedSides {
  sides: Sides;
  base: Source;
  head: Source;
  acceptLines: AcceptLines;
}

/** The files of one commit or tree, or of the merge of several commits. */
export const listBase = (repository: Repository, hashes: string[]): Promise<Source> =>
  hashes.length === 1 ? treeSource(repository, hashes[0] as string) : mergedSource(repository, hashes);

/** If the change moves the whole workspace within its repository, the base's files are those at its former place. */
async function followWorkspace(
  { root, config, repository }: Location,
  hash: string,
  base: Source,
  head: Source,
): Promise<Source> {
  const name = config && pathFrom(root, config);
  if (!repository || !name || base.entries.has(name) || !head.entries.has(name)) return base;
  const { top, prefix } = repository;
  const whole = prefix === '' ? base : await treeSource({ ...repository, root: top }, hash);
  const all = [...whole.entries.values()];
  const isGone = (path: string): boolean => !existsSync(join(top, path));
  const [former] = all
    .filter(({ path }) => nameOf(path) === name && isGone(path))
    .map(({ path }) => folderOf(path))
    .sort((a, b) => a.length - b.length);
  if (former === undefined) return base;
  const moved = all
    .filter(({ path }) => isInside(former, path) && isGone(path))
    .map((entry) => ({ ...entry, path: entry.path.slice(inFolder(former, '').length) }));
  // If most files are not where the move would put them, only the config was moved.
  const arrived = moved.filter(({ path }) => head.entries.has(path) && !base.entries.has(path));
  if (former === prefix || arrived.length < 2 || arrived.length < moved.length / 2) return base;
  linkAttributes(moved);
  const stayed = [...base.entries].filter(
    ([path]) => head.entries.has(path) || !isInside(former, inFolder(prefix, path)),
  );
  return { entries: new Map([...stayed, ...moved.map((it) => [it.path, it] as const)]), isWorkTree: false };
}

/** It needs no config, so git can work while that loads. */
export async function listSides(location: Location, options: CompareOptions): Promise<ListedSides> {
  const { root, kept, listing } = location;
  const repository = needRepository(location, 'compare');
  const { bases, ...sides } = await resolveSides(repository, options);
  const name = [root, ...bases].join();
  const [files, head, acceptLines] = await Promise.all([
    kept.base?.name === name ? kept.base.files : listBase(repository, bases),
    options.staged
      ? indexSource(repository)
      : options.head === undefined
        ? listing
        : treeSource(repository, sides.head.hash as string),
    readAcceptLines(repository, bases, sides.head.hash),
  ]);
  kept.base = { name, files };
  const base = await followWorkspace(location, sides.base.hash, files, head);
  return { sides, base, head, acceptLines };
}
