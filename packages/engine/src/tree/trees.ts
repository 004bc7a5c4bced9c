import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf } from '@nx-debt/core';
import { ahead } from '../ahead';
import type { Cache } from '../cache/cache';
import { statEntry } from '../source/stat-entry';
import type { Place } from '../source/read-entries';
import type { Entry, Source } from '../source/source';
import type { WorkTree } from '../source/work-tree';
import { contentIds } from './content-ids';
import { type Extras, listExtras } from './extras';
import { movedFolders } from './moved-folders';
import { hashSurroundings } from './surroundings';
import { TemporaryTree } from './temporary-tree';
import type { Overrides, Tree } from './tree';

type Today = Place & { workTree: WorkTree; cache: Cache; signal?: AbortSignal };

export function foldersOf({ entries }: Source): Set<string> {
  const folders = new Set(['']);
  for (const path of entries.keys())
    for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
  return folders;
}

/** Makes the trees of one call. They share one temporary folder, so only one may be checked out at a time. */
export class Trees {
  readonly #today: Today;
  #extras?: Promise<Extras>;
  #surroundings?: Promise<string>;
  #temporary?: TemporaryTree;
  readonly #removals: Promise<void>[] = [];

  constructor(today: Today) {
    this.#today = today;
  }

  get temporaryFolder(): string | undefined {
    return this.#temporary?.folder;
  }

  of(source: Source, overrides: Overrides = new Map()): Tree {
    const today = this.#today;
    const extras = (): Promise<Extras> => (this.#extras ??= listExtras(today, today.workTree));
    let ids: Promise<Map<string, string>> | undefined;
    let listed: Promise<Map<string, Entry>> | undefined;
    const entries = (): Promise<Map<string, Entry>> =>
      (listed ??= extras().then((it) => this.#entriesOf(source, overrides, it)));
    return {
      source,
      ids: () => (ids ??= entries().then((all) => contentIds(today, all.values()))),
      isUnchanged: async () =>
        [...(await entries()).values()].every(({ path, onDisk, bytes }) => {
          if (!onDisk || bytes) return true;
          return (statEntry(today.root, { path })?.ctimeMs ?? Infinity) < today.workTree.listedAt;
        }),
      surroundings: () => (this.#surroundings ??= extras().then((it) => hashSurroundings(today, it))),
      checkOut: async () => {
        const isOnDisk =
          source.isWorkTree &&
          [...source.entries.values()].every(({ onDisk, isUnsaved }) => onDisk && !isUnsaved) &&
          [...overrides].every(([path, entry]) => entry && entry === today.workTree.entries.get(path));
        if (isOnDisk) {
          // The head is judged after the base, so its tool can run while the base's copy goes.
          this.#discard();
          return today.root;
        }
        const temporary = (this.#temporary ??= new TemporaryTree(today, await extras()));
        await temporary.update(await entries());
        return temporary.folder;
      },
    };
  }

  async close(): Promise<void> {
    this.#discard();
    await Promise.all(this.#removals);
  }

  #discard(): void {
    if (this.#temporary) this.#removals.push(ahead(this.#temporary.remove()));
    this.#temporary = undefined;
  }

  #entriesOf(source: Source, overrides: Overrides, { ignored }: Extras): Map<string, Entry> {
    const { root, workTree } = this.#today;
    const entries = new Map(source.entries);
    // A file that did not change is copied from the work tree, where git has applied its filters and line ends.
    for (const [path, { blob }] of source.isWorkTree ? [] : entries) {
      const todays = workTree.entries.get(path);
      if (todays?.onDisk && todays.blob === blob) entries.set(path, todays);
    }
    const [own, todays] = ignored.length > 0 ? [foldersOf(source), foldersOf(workTree)] : [];
    const homes = new Map<string, string | undefined>();
    let before: ReturnType<typeof movedFolders> | undefined;
    for (const path of ignored) {
      let home = folderOf(path);
      while (!todays?.has(home) && !entries.has(home)) home = folderOf(home);
      // What was generated for a folder goes where the revision has that folder, if it has it at all.
      if (!homes.has(home))
        homes.set(home, own?.has(home) ? home : (before ??= movedFolders(source, workTree))(home));
      const ownHome = homes.get(home);
      const ownPath = ownHome === home ? path : ownHome + path.slice(home.length);
      if (ownHome === undefined || own?.has(ownPath) || entries.has(ownPath)) continue;
      entries.set(
        ownPath,
        ownPath === path ? { path, onDisk: true } : { path: ownPath, bytes: readFileSync(join(root, path)) },
      );
    }
    for (const [path, entry] of overrides) {
      if (entry) entries.set(path, entry);
      else entries.delete(path);
    }
    return entries;
  }
}
