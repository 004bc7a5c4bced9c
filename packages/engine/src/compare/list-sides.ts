import { ahead } from '../ahead';
import type { Repository } from '../git/repository';
import type { CompareOptions } from '../options';
import { indexSource, treeSource } from '../source/git-source';
import type { Source } from '../source/source';
import { type Location, needRepository } from '../workspace/locate';
import { mergedSource } from './merge-bases';
import { type Sides, resolveSides } from './sides';

export interface Base extends Source {
  warning?: string;
}

export interface ListedSides {
  sides: Sides;
  base: Promise<Base>;
  head: Promise<Source>;
}

/** The files of one commit or tree, or of the merge of several commits. */
export async function listBase(repository: Repository, hashes: string[]): Promise<Base> {
  const first = hashes[0] as string;
  if (hashes.length === 1) return treeSource(repository, first);
  const warning = `The base is the merge of ${hashes.length} commits, which takes git 2.38 or later. Only ${first} was used, so debt from the others may be blamed on this change.`;
  return (await mergedSource(repository, hashes)) ?? { ...(await treeSource(repository, first)), warning };
}

/** Sets git to list both sides, so that it works while the config loads. */
export async function listSides(location: Location, options: CompareOptions): Promise<ListedSides> {
  const repository = needRepository(location, 'compare');
  const { bases, ...sides } = await resolveSides(repository, options);
  const head = options.staged
    ? indexSource(repository)
    : options.head === undefined
      ? location.listing
      : treeSource(repository, sides.head.hash as string);
  return { sides, base: ahead(listBase(repository, bases)), head: ahead(head) };
}
