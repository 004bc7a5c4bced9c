import { existsSync, readlinkSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { DebtError, folderOf, inFolder, messageOf, nameOf } from '@nx-debt/core';
import { ahead } from '../ahead';
import type { Cache } from '../cache';
import { namesIn } from '../files';
import type { FileStore } from '../git/read-entries';
import { type Entries, type Entry, type Source, differingPaths, foldersOf, pathsWhere } from '../git/source';
import { stampOf } from '../git/stat-entry';
import type { WorkTree } from '../git/work-tree';
import { attempt } from '../system-error';
import { removeFolder } from './clean-up';
import { contentIds, lineEndSettings } from './content-ids';
import { type Contents, Copy } from './copy';
import { type Ignored, isEnvironment, isToolsOwn, listIgnored, measureIgnored } from './ignored-files';
import { type InstalledPackages, describeInstalled, foldersAbove } from './installed-packages';
import { isLockfile } from './lockfiles';
import { lookAt, mirror } from './mirror';
import { movedFolders } from './moved-folders';
import { CACHES, type Lender, isPackageJson, linkPackages, manifestFolders } from './node-modules';
import { type OtherFiles, listOtherFiles } from './other-files';
import type { Checkout, Harm, Overrides, OwnPackages, Tree } from './tree';

type Context = FileStore & {
  workTree: WorkTree;
  cache: Cache;
  keepsState: boolean;
  /** Its copy is to give a revision's settings, so that has its own also above the workspace. */
  isForSettings?: boolean;
  signal?: AbortSignal;
};

/** The trees of one slot share a copy, so only one of them may be in use at a time. */
export type Slot = 'base' | 'head' | 'settings';

/** Something that git ignores, and where a revision has it. */
type Placed = Ignored & { at: string };

/** A larger file in a large ignored folder is no source. It is left out of a copy, unless it is a program. */
const MAX_LENT_BYTES = 20 * 2 ** 20;
/** The clock leaves out the fractions that a file's time has. */
const CLOCK_MS = 1;

const isOffDisk = (_: string, { onDisk }: Entry): boolean => !onDisk;

/** What a tree has in place of the work tree's. A file that did not change is not, so that it has one id whatever its line ends on disk. */
function patchOf(workTree: Source, source: Source, overrides: Overrides): Overrides {
  const paths = [
    ...differingPaths(source.entries, workTree.entries),
    ...pathsWhere(workTree.entries, isOffDisk),
  ];
  return new Map([...paths.map((path) => [path, source.entries.get(path)] as const), ...overrides]);
}

function patched(entries: Entries, patch: Overrides): Entries {
  if (patch.size === 0) return entries;
  const files = new Map(entries);
  for (const [path, entry] of patch) {
    if (entry) files.set(path, entry);
    else files.delete(path);
  }
  return files;
}

/** What was generated for a folder goes where the revision has that folder, if it has it at all. */
function placeIgnored(workTree: Source, source: Source, ignored: Ignored[]): Placed[] {
  if (source.isWorkTree || ignored.length === 0) return ignored.map((it) => ({ ...it, at: it.path }));
  const ownFolders = foldersOf(source);
  const todaysFolders = foldersOf(workTree);
  const isBelowFile = (path: string): boolean =>
    path !== '' && (source.entries.has(folderOf(path)) || isBelowFile(folderOf(path)));
  let formerOf: ReturnType<typeof movedFolders> | undefined;
  return ignored.flatMap((it) => {
    let home = folderOf(it.path);
    while (!todaysFolders.has(home) && !source.entries.has(home)) home = folderOf(home);
    const ownHome = ownFolders.has(home) ? home : (formerOf ??= movedFolders(source, workTree))(home);
    if (ownHome === undefined) return [];
    const at = ownHome + it.path.slice(home.length);
    // The revision may have a file where a folder is now, or the reverse.
    const isInTheWay =
      isBelowFile(at) || (it.found.has(it.path) ? ownFolders.has(at) : source.entries.has(at));
    return isInTheWay ? [] : { ...it, at };
  });
}

/** Makes the trees of one call. */
export class Trees {
  readonly #context: Context;
  readonly #startedAt = Date.now();
  #listingIgnored?: Promise<string[]>;
  #ignored?: Ignored[];
  readonly #ignoredPaths = new Set<string>();
  #lineEnds?: Promise<string>;
  #installed?: Promise<InstalledPackages>;
  readonly #others = new Map<string | undefined, Promise<OtherFiles>>();
  readonly #copies = new Map<string, { copy: Copy; holds?: unknown[]; written?: Promise<unknown> }>();
  readonly #ids = new WeakMap<Entry, string>();
  readonly #ignoredEntries = new Map<string, Entry>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** The folders that stand for the workspace root. */
  get copyFolders(): string[] {
    return [...this.#copies.values()].map(({ copy }) => copy.folder);
  }

  of(source: Source, slot: Slot, overrides: Overrides = new Map(), ownPackages?: OwnPackages): Tree {
    const { root, workTree } = this.#context;
    const patch = patchOf(workTree, source, overrides);
    const hashed = new Set<Entry>();
    let allFiles: Promise<Map<string, Entry>> | undefined;
    const saved = (): string[] => [...hashed].flatMap((entry) => (tree.isAsListed(entry) ? [] : entry.path));
    const tree: Tree = {
      source,
      files: patched(workTree.entries, patch),
      pathsWhere: (test) => [
        ...pathsWhere(workTree.entries, test).filter((path) => !patch.has(path)),
        ...[...patch].flatMap(([path, entry]) => (entry && test(path) ? path : [])),
      ],
      allFiles: () => (allFiles ??= this.#allFiles(tree, overrides)),
      isIgnored: (entry) => this.#ignoredEntries.get(entry.path) === entry,
      links: async () => this.#links(await this.othersOf(source), await this.#placed(source)),
      idsOf: (entries) => {
        const list = [...entries];
        for (const entry of list) if (entry.onDisk && !entry.bytes) hashed.add(entry);
        return this.#idsOf(list);
      },
      isAsListed: (entry) => {
        if (!entry.onDisk || entry.bytes) return true;
        const listedAt = workTree.entries.get(entry.path) === entry ? workTree.listedAt : this.#startedAt;
        return (lookAt(join(root, entry.path))?.ctimeMs ?? Infinity) < listedAt + CLOCK_MS;
      },
      lineEnds: () => (this.#lineEnds ??= lineEndSettings(this.#context.repository)),
      installed: () => (this.#installed ??= describeInstalled(this.#context)),
      packages: async () => `${(await tree.installed()).hash} ${ownPackages?.key}`,
      checkOut: async ({ harm, seesPackages, trustsFiles } = {}): Promise<Checkout> => {
        const isOnDisk =
          !harm &&
          source.isWorkTree &&
          [...source.entries.values()].every(({ onDisk, isUnsaved }) => onDisk && !isUnsaved) &&
          [...overrides].every(
            ([path, entry]) => entry?.onDisk && entry === (workTree.entries.get(path) ?? entry),
          );
        if (isOnDisk) {
          const changedByUser = (): ReturnType<Checkout['changedByUser']> => ({
            saved: saved(),
            created: this.#created(),
          });
          return { tree, folder: root, changedByRun: async () => [], changedByUser };
        }
        const own = seesPackages ? ownPackages : undefined;
        // A run that may write leaves the copy in no known state.
        const copy = await this.inCopy(slot, harm ? [{}] : [tree, own], async (it) => {
          const lender =
            (await own?.make(harm)) ?? (harm === 'packages' ? await this.#mirrored(source) : undefined);
          await it.write(await this.contentsOf(tree, { overrides, harm, lender }), { trustsFiles });
          const others = await Promise.all([source, workTree].map((side) => this.othersOf(side)));
          const [ownPaths, todays] = [
            tree.pathsWhere(isPackageJson),
            pathsWhere(workTree.entries, isPackageJson),
          ].map((paths, index) => [...paths, ...(others[index]?.files.keys() ?? [])]);
          linkPackages(it, ownPaths as string[], { root, paths: todays as string[] }, lender);
        });
        const changed = { saved: saved(), created: [] };
        return {
          tree,
          folder: copy.folder,
          changedByRun: () => copy.changedFiles(),
          changedByUser: () => changed,
        };
      },
    };
    return tree;
  }

  /** What git ignores. That takes it a walk of the work tree, which a caller may start before it is needed. */
  listIgnored(): Promise<string[]> {
    return (this.#listingIgnored ??= ahead(listIgnored(this.#context, this.#context.workTree)));
  }

  /** Whether the packages are still those that the trees' keys say. */
  async hasSamePackages(): Promise<boolean> {
    return (
      !this.#installed || (await this.#installed).stats === (await describeInstalled(this.#context)).stats
    );
  }

  /** A revision's own. */
  listedOthers(source: Source): Promise<OtherFiles> {
    const { gitTree } = source;
    if (!this.#others.has(gitTree)) this.#others.set(gitTree, listOtherFiles(this.#context, source));
    return this.#others.get(gitTree) as Promise<OtherFiles>;
  }

  /** Tools find settings in the folders above the workspace, so the files there are today's, but for those that say what is installed. */
  async othersOf(source: Source): Promise<OtherFiles> {
    const own = await this.listedOthers(source);
    const above = source.gitTree && !this.#context.isForSettings ? foldersAbove(this.#context) : [];
    if (above.length === 0) return own;
    const isSetting = (path: string): boolean =>
      above.includes(folderOf(path)) &&
      !isLockfile(path) &&
      !/^(package\.json|pnpm-workspace\.yaml)$/.test(nameOf(path));
    const todays = await this.listedOthers(this.#context.workTree);
    const files = [
      ...[...own.files].filter(([path]) => !isSetting(path)),
      ...[...todays.files].filter(([path]) => isSetting(path)),
    ];
    return { ...own, files: new Map(files) };
  }

  /** What a copy of a tree holds. With `isBare`, that is only what a fresh clone has. */
  async contentsOf(
    tree: Tree,
    options: {
      overrides?: Overrides;
      harm?: Harm;
      lender?: Lender & { generated?: string[] };
      isBare?: boolean;
    },
  ): Promise<Contents> {
    const { overrides, harm, lender, isBare } = options;
    const { root } = this.#context;
    const [others, placed] = await Promise.all([
      this.othersOf(tree.source),
      isBare ? [] : this.#placed(tree.source),
    ]);
    const made = lender?.generated ?? [];
    const lent = new Map(made.map((path) => [path, join(lender?.copy.folder ?? '', path)]));
    const linked: string[] = [];
    for (const { path, at, found, isLarge } of placed) {
      if (overrides?.has(at) || (lender && made.length > 0 && existsSync(join(lender.copy.folder, at))))
        continue;
      if (isLarge && (!harm || isEnvironment(join(root, path)))) linked.push(at);
      else
        for (const [file, { size, mode }] of found)
          if (!isLarge || size <= MAX_LENT_BYTES || mode & 0o100)
            lent.set(at + file.slice(path.length), join(root, file));
    }
    const links = new Map([...others.links].filter(([path]) => !overrides?.has(path)));
    const rest: Overrides = new Map(
      [...others.files].filter(([path]) => !overrides?.has(path) && !tree.files.has(path)),
    );
    for (const [path, entry] of overrides ?? []) {
      if (!entry?.isLink) continue;
      links.set(path, String(entry.bytes));
      rest.set(path, undefined);
    }
    return { files: patched(tree.files, rest), links, lent, linked };
  }

  /** Has `write` fill the copy of that name, unless it `holds` the same already. */
  async inCopy(name: string, holds: unknown[], write: (copy: Copy) => Promise<void>): Promise<Copy> {
    const used = this.#copies.get(name) ?? { copy: new Copy(this.#context, name, this.#context.keepsState) };
    this.#copies.set(name, used);
    if (!used.holds?.every((it, index) => it === holds[index])) {
      const earlier = used.written;
      used.holds = holds;
      used.written = ahead(Promise.allSettled([earlier]).then(() => write(used.copy)));
    }
    try {
      await used.written;
    } catch (error) {
      if (error instanceof DebtError || this.#context.signal?.aborted) throw error;
      throw new DebtError(`Cannot write a copy of a revision to ${used.copy.folder}: ${messageOf(error)}`, {
        cause: error,
      });
    }
    return used.copy;
  }

  /** Copies today's node_modules, so that an installer or a script can change them. Those that are not wanted are removed, and undefined leaves them. */
  async mirrorPackages(copy: Copy, isWanted: (folder: string) => boolean | undefined): Promise<void> {
    const { root, workTree } = this.#context;
    const paths = [...workTree.entries.keys(), ...(await this.othersOf(workTree)).files.keys()];
    for (const folder of new Set([...manifestFolders(paths), ...foldersAbove(this.#context)])) {
      const modules = join(root, folder, 'node_modules');
      const own = join(copy.folder, folder, 'node_modules');
      const real = attempt(() => realpathSync.native(modules)) ?? modules;
      // If node_modules is a link, the links in it stay with it.
      if (isWanted(folder)) mirror(real, own, real === modules ? copy.tops : { from: real, to: own }, CACHES);
      else if (isWanted(folder) === false) removeFolder(own);
    }
  }

  async close(): Promise<void> {
    const copies = [...this.#copies.values()];
    this.#copies.clear();
    await Promise.allSettled([this.#listingIgnored, ...copies.map(({ written }) => written)]);
    await Promise.all(copies.map(({ copy }) => copy.claimed.release()));
  }

  /** A script may write into an installed package, so it gets a copy of today's. Undefined if there are none. */
  async #mirrored(source: Source): Promise<Lender | undefined> {
    if (!(await (this.#installed ??= describeInstalled(this.#context))).hasAny) return undefined;
    const copy = await this.inCopy('packages', [{}], async (it) => {
      // An installed package may import one of the workspace.
      await it.write(await this.contentsOf(this.of(source, 'base'), { harm: 'packages' }), {
        keepsPackages: true,
      });
      await this.mirrorPackages(it, () => true);
    });
    return { copy, serves: () => true };
  }

  async #placed(source: Source): Promise<Placed[]> {
    const { workTree } = this.#context;
    const paths = await this.listIgnored();
    const ignored = (this.#ignored ??= measureIgnored(this.#context, paths));
    for (const { path } of ignored) this.#ignoredPaths.add(path);
    return placeIgnored(workTree, source, ignored);
  }

  #links({ links }: OtherFiles, placed: Placed[]): Map<string, string> {
    const all = new Map(links);
    for (const { path, at, found, isLarge } of placed)
      for (const [file, stats] of isLarge ? [] : found)
        if (stats.isSymbolicLink())
          attempt(() => all.set(at + file.slice(path.length), readlinkSync(join(this.#context.root, file))));
    return all;
  }

  async #allFiles({ source, files }: Tree, overrides: Overrides): Promise<Map<string, Entry>> {
    const [others, placed] = await Promise.all([this.othersOf(source), this.#placed(source)]);
    const all = new Map(others.files);
    for (const { path, at, found, isLarge } of placed) {
      for (const [file, stats] of overrides.has(at) ? [] : found) {
        const own = at + file.slice(path.length);
        if (!stats.isFile()) continue;
        const entry = this.#ignoredEntries.get(file) ?? { path: file, onDisk: true };
        this.#ignoredEntries.set(file, entry);
        if (isLarge) this.#ids.set(entry, String(stampOf(stats)));
        all.set(own, entry);
      }
    }
    for (const [path, entry] of files) all.set(path, entry);
    return all;
  }

  async #idsOf(entries: Entry[]): Promise<Map<string, string>> {
    const unknown = entries.filter((entry) => !this.#ids.has(entry));
    const found = await contentIds(this.#context, unknown);
    for (const entry of unknown) this.#ids.set(entry, found.get(entry.path) ?? 'gone');
    return new Map(entries.map((entry) => [entry.path, this.#ids.get(entry) as string]));
  }

  /** The names that have come into the work tree's folders since they were listed. */
  #created(): string[] {
    const { root, workTree } = this.#context;
    const folders = foldersOf(workTree);
    const isNew = (path: string): boolean =>
      (lookAt(join(root, path))?.ctimeMs ?? 0) >= workTree.listedAt + CLOCK_MS;
    return [...folders]
      .filter(isNew)
      .flatMap((folder) => namesIn(join(root, folder)).map((name) => inFolder(folder, name)))
      .filter((path) => !workTree.entries.has(path) && !folders.has(path) && !this.#ignoredPaths.has(path))
      .filter((path) => !isToolsOwn(root, path) && isNew(path));
  }
}
