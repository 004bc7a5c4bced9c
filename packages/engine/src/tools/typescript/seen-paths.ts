import { TOOLS, byText, folderOf, hashText, nameOf } from '@nx-debt/core';
import type { Entry } from '../../git/source';
import type { Tree } from '../../checkout/tree';
import type { PartCache } from '../part-cache';

/** How many different lists of paths are remembered for one tsconfig with the same files. */
const MAX_LISTS = 32;

/** A tsconfig, and a hash of how it is checked. */
interface Checked {
  path: string;
  requestKey: string;
}

/**
 * The keys of single tsconfigs. A result is stored under the paths that the compiler looked at and what was there,
 * so a change outdates only the tsconfigs that can see it.
 */
export class SeenPaths {
  readonly #cache: PartCache;
  readonly #ids: Map<string, string>;
  readonly #files: Map<string, Entry>;
  readonly #shared: string;
  /** The files that a tsconfig could include from each folder, at any depth. A folder without any has none. */
  readonly #listings = new Map<string, string[]>();
  readonly #listingHashes = new Map<string, string>();

  static async of(cache: PartCache, tree: Tree): Promise<SeenPaths> {
    const { reads } = TOOLS.typescript;
    const files = await tree.allFiles();
    const ids = await tree.idsOf([...files.values()].filter(({ path }) => reads?.test(path)));
    return new SeenPaths(cache, files, ids, `${await tree.packages()} ${await tree.uncopied(reads)}`);
  }

  private constructor(cache: PartCache, files: Map<string, Entry>, ids: Map<string, string>, shared: string) {
    this.#cache = cache;
    this.#files = files;
    this.#ids = ids;
    const paths = [...files.keys()].sort(byText);
    for (const path of paths) {
      let folder = path;
      do {
        folder = folderOf(folder);
        if (!this.#listings.has(folder)) this.#listings.set(folder, []);
        if (ids.has(path)) this.#listings.get(folder)?.push(path);
      } while (folder !== '');
    }
    // The manifests decide which links to workspace packages a tree has.
    this.#shared = hashText([shared, ...paths.filter((path) => nameOf(path) === 'package.json')].join('\0'));
  }

  /** The key of a result that holds for this tree, with the paths that went into it. */
  find(tsconfig: Checked): { key: string; seen: string[] } | undefined {
    for (const seen of this.#listsOf(tsconfig)) {
      const key = this.keyOf(tsconfig, seen);
      if (this.#cache.get(key, tsconfig.path)) return { key, seen };
    }
    return undefined;
  }

  /** The cache entry through which `find` will come to know a list, unless it does already. */
  entryFor(tsconfig: Checked, seen: string[]): [key: string, value: string] | undefined {
    const lists = [...this.#listsOf(tsconfig)].map((it) => JSON.stringify(it));
    const json = JSON.stringify(seen);
    return lists.includes(json) || lists.length >= MAX_LISTS
      ? undefined
      : [this.#listKey(tsconfig, lists.length), json];
  }

  keyOf({ requestKey }: Checked, seen: string[]): string {
    const states = seen.map((path) => `${path}\0${this.#stateOf(path)}`);
    return `tsconfig result ${this.#shared} ${requestKey} ${hashText(states.join('\0'))}`;
  }

  *#listsOf(tsconfig: Checked): Generator<string[]> {
    for (
      let index = 0, json;
      (json = this.#cache.get(this.#listKey(tsconfig, index), tsconfig.path));
      index++
    )
      yield JSON.parse(json) as string[];
  }

  #listKey({ path, requestKey }: Checked, index: number): string {
    return `tsconfig paths ${this.#shared} ${requestKey} ${this.#stateOf(`${folderOf(path)}/**`)} ${index}`;
  }

  #stateOf(path: string): string {
    if (!path.endsWith('/**'))
      return this.#ids.get(path) ?? String(this.#files.has(path) || this.#listings.has(path));
    const folder = path.slice(0, -'/**'.length);
    if (!this.#listingHashes.has(folder))
      this.#listingHashes.set(
        folder,
        hashText(`${this.#files.has(folder)}${this.#listings.get(folder)?.join('\0')}`),
      );
    return this.#listingHashes.get(folder) as string;
  }
}
