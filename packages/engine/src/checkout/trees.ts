import { hashText } from '@nx-debt/core';
import { ahead } from '../ahead';
import type { Cache } from '../cache';
import type { FileStore } from '../git/read-entries';
import type { Entry, Source } from '../git/source';
import { statEntry } from '../git/stat-entry';
import type { WorkTree } from '../git/work-tree';
import { contentIds } from './content-ids';
import { hashPackages, hashUncopied } from './shared-inputs';
import { TemporaryTree } from './temporary-tree';
import type { Overrides, Preparation, Tree } from './tree';
import { ignoredEntries, versionedEntries } from './tree-entries';
import { type UnlistedFiles, findUnlistedFiles, inFreshClone } from './unlisted-files';

type Context = FileStore & { workTree: WorkTree; cache: Cache; signal?: AbortSignal };

/** The trees of one slot share a temporary folder, so only one of them may be in use at a time. */
export type Slot = 'base' | 'head' | 'work tree';

interface Copy {
  temporary: TemporaryTree;
  holds: Tree;
  written: Promise<void>;
}

/** A revision that installs its own packages. */
interface Prepared {
  revision: Source;
  preparation: Preparation;
}

/** Makes the trees of one call. */
export class Trees {
  readonly #context: Context;
  #unlisted?: Promise<UnlistedFiles>;
  #packages?: ReturnType<typeof hashPackages>;
  readonly #uncopied = new Map<RegExp | undefined, Promise<string>>();
  readonly #copies = new Map<string, Copy>();
  readonly #prepared = new WeakMap<Source, Prepared>();
  readonly #ids = new WeakMap<Entry, string>();

  constructor(context: Context) {
    this.#context = context;
  }

  get temporaryFolders(): string[] {
    return [...this.#copies.values()].map(({ temporary }) => temporary.folder);
  }

  /** Returns a source with the same files, whose trees have none of today's packages or ignored files. */
  prepared(revision: Source, preparation: Preparation): Source {
    const source = { ...revision };
    this.#prepared.set(source, { revision, preparation });
    return source;
  }

  of(source: Source, slot: Slot, overrides: Overrides = new Map()): Tree {
    const context = this.#context;
    const { root, workTree } = context;
    const unlisted = (): Promise<UnlistedFiles> => (this.#unlisted ??= findUnlistedFiles(context, workTree));
    const packages = (): ReturnType<typeof hashPackages> => (this.#packages ??= hashPackages(context));
    const files = versionedEntries(workTree, source, overrides);
    const hashedOnDisk = new Set<string>();
    let allFiles: Promise<Map<string, Entry>> | undefined;
    const tree: Tree = {
      source,
      files,
      allFiles: () =>
        (allFiles ??= unlisted().then(({ ignored }) => {
          const placed = ignoredEntries(context, source, ignored).filter(([path]) => !overrides.has(path));
          return new Map([...placed, ...files]);
        })),
      links: async () => (await unlisted()).links,
      idsOf: (entries) => {
        const list = [...entries];
        for (const { path, onDisk, bytes } of list) if (onDisk && !bytes) hashedOnDisk.add(path);
        return this.#idsOf(list);
      },
      packages: async () => (await packages()).hash,
      uncopied: (reads) => {
        const hashing =
          this.#uncopied.get(reads) ?? unlisted().then((it) => hashUncopied(context, it, reads));
        this.#uncopied.set(reads, hashing);
        return hashing;
      },
      changedOnDisk: () =>
        [...hashedOnDisk].filter(
          (path) => (statEntry(root, { path })?.ctimeMs ?? Infinity) >= workTree.listedAt,
        ),
      hasSamePackages: async () => (await packages()).stats === (await hashPackages(context)).stats,
      checkOut: async () => {
        const isOnDisk =
          source.isWorkTree &&
          [...source.entries.values()].every(({ onDisk, isUnsaved }) => onDisk && !isUnsaved) &&
          [...overrides].every(([path, entry]) => entry && entry === workTree.entries.get(path));
        return isOnDisk
          ? root
          : this.#copy(tree, slot, await unlisted(), async (it) => it.update(await tree.allFiles()));
      },
    };
    const prepared = this.#prepared.get(source);
    return prepared ? this.#withPreparation(tree, slot, prepared, unlisted) : tree;
  }

  async close(): Promise<void> {
    const copies = [...this.#copies.values()];
    this.#copies.clear();
    await Promise.allSettled(copies.map(({ written }) => written));
    await Promise.all(copies.map(({ temporary }) => temporary.remove()));
  }

  async #idsOf(entries: Entry[]): Promise<Map<string, string>> {
    const unknown = entries.filter((entry) => !this.#ids.has(entry));
    const found = await contentIds(this.#context, unknown);
    for (const entry of unknown) this.#ids.set(entry, found.get(entry.path) ?? 'gone');
    return new Map(entries.map((entry) => [entry.path, this.#ids.get(entry) as string]));
  }

  #withPreparation(
    plain: Tree,
    slot: Slot,
    { revision, preparation }: Prepared,
    unlisted: () => Promise<UnlistedFiles>,
  ): Tree {
    const pure = versionedEntries(this.#context.workTree, revision, new Map());
    const fresh = ahead(unlisted().then(inFreshClone));
    const withSubmodules = async (files: Map<string, Entry>): Promise<Map<string, Entry>> =>
      new Map([...(await fresh).ignored.map((it) => [it.path, it] as const), ...files]);
    // The command may read any file, and the tool's own packages are still today's.
    const hash = async (): Promise<string> =>
      hashText(
        [preparation.key, await plain.packages(), ...[...(await plain.idsOf(pure.values()))].sort()].join(
          '\0',
        ),
      );
    let hashing: Promise<string> | undefined;
    let allFiles: Promise<Map<string, Entry>> | undefined;
    const tree: Tree = {
      ...plain,
      allFiles: () => (allFiles ??= withSubmodules(plain.files)),
      links: async () => (await fresh).links,
      packages: () => (hashing ??= hash()),
      uncopied: async (reads) => hashText((await tree.packages()) + (await plain.uncopied(reads))),
      checkOut: async () =>
        this.#copy(tree, `${slot} ${await tree.packages()}`, await fresh, async (temporary, earlier) => {
          await (earlier ?? temporary.prepare(await withSubmodules(pure), preparation));
          await temporary.updatePrepared(await tree.allFiles(), preparation.loans());
        }),
    };
    return tree;
  }

  /** Trees with one key take turns in one folder. `write` gets the writing of the tree before it, if there was one. */
  async #copy(
    tree: Tree,
    key: string,
    unlisted: UnlistedFiles,
    write: (temporary: TemporaryTree, earlier?: Promise<void>) => Promise<void>,
  ): Promise<string> {
    let copy = this.#copies.get(key);
    if (copy?.holds !== tree) {
      const temporary = copy?.temporary ?? new TemporaryTree(this.#context, unlisted);
      copy = { temporary, holds: tree, written: ahead(write(temporary, copy?.written)) };
      this.#copies.set(key, copy);
    }
    await copy.written;
    return copy.temporary.folder;
  }
}
