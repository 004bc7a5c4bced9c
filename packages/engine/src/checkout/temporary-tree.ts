import { existsSync, mkdirSync, rmdirSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { DebtError, folderOf, inFolder, messageOf } from '@nx-debt/core';
import { foldersUp, pathFrom } from '../files';
import { type FileStore, readEntries } from '../git/read-entries';
import type { Entry, Source } from '../git/source';
import { codeOf, isMissing } from '../system-error';
import { removeAside, removeFolder, temporaryFolder } from './clean-up';
import type { UnlistedFiles } from './unlisted-files';
import { lendPackages } from './lent-packages';
import { checkoutLineEnds } from './line-ends';
import { link, writeModules } from './node-modules';
import { mergedModules, packageLinks } from './package-links';
import { foldersAbove, namesIn } from './shared-inputs';
import type { LentPackage, Preparation } from './tree';
import { stageInTree } from './tree-repository';

/** Git accepts trees that no checkout would, and one with `..` or node_modules in it could write outside the folder. */
const isWritable = (path: string): boolean => !/(^|[\\/])(\.\.|\.git|node_modules)([\\/]|$)/i.test(path);

/** Another revision as a checkout would have it. It steps from one revision to the next by their difference. */
export class TemporaryTree {
  readonly #temporary = temporaryFolder('tree');
  /** Stands for the workspace root. It has the same name, since tools name things after their folder. */
  readonly folder: string;
  readonly #top: string;
  readonly #context: FileStore & { workTree: Source; signal?: AbortSignal };
  readonly #unlisted: UnlistedFiles;
  #written = new Map<string, Entry>();
  #links: string[] = [];
  #modules: string[] = [];
  #endLoans?: () => void;

  constructor(context: FileStore & { workTree: Source; signal?: AbortSignal }, unlisted: UnlistedFiles) {
    [this.#context, this.#unlisted] = [context, unlisted];
    const top = context.repository?.top ?? context.root;
    this.#top = join(this.#temporary.folder, basename(top) || 'workspace');
    this.folder = join(this.#top, relative(top, context.root));
  }

  /** `entries` are all the files that it is to have, the ignored ones too. Its packages are today's. */
  update(entries: Map<string, Entry>): Promise<void> {
    const { root, workTree } = this.#context;
    return this.#writing(async () => {
      if (!existsSync(this.folder)) this.#linkAbove();
      for (const folder of this.#modules.splice(0)) this.#removeModules(folder);
      await this.#stepTo(entries);
      const packages = packageLinks(
        { root, paths: workTree.entries.keys() },
        { folder: this.folder, paths: this.#written.keys() },
      );
      for (const [folder, modules] of packages)
        if (writeModules(join(this.folder, folder), modules, (it) => this.#ownPlace(it)))
          this.#modules.push(folder);
    });
  }

  /** Writes a revision and has it install its own packages. Until that has ended, no link leads out of the tree. */
  prepare(entries: Map<string, Entry>, preparation: Preparation): Promise<void> {
    return this.#writing(async () => {
      mkdirSync(this.folder, { recursive: true });
      await this.#stepTo(entries);
      await preparation.run(this.folder);
      this.#linkAbove();
    });
  }

  /** Gives a prepared tree one tool's settings and packages, in place of the last one's. */
  updatePrepared(entries: Map<string, Entry>, loans: LentPackage[]): Promise<void> {
    return this.#writing(async () => {
      this.#endLoans?.();
      await this.#stepTo(entries);
      this.#endLoans = lendPackages(loans, {
        root: this.#context.root,
        tree: this.folder,
        aside: this.#temporary.folder,
      });
    });
  }

  /** Lets other work go on meanwhile, since this mostly waits for the disk. */
  async remove(): Promise<void> {
    await removeAside({ folder: this.#temporary.folder });
    // This tries again where that failed.
    this.#temporary.remove();
  }

  async #stepTo(entries: Map<string, Entry>): Promise<void> {
    const { repository } = this.#context;
    // No file may be written while there is a link that could lead out of the tree.
    for (const path of this.#links.splice(0)) this.#remove(path);
    const wanted = new Map([...entries].filter(([path]) => isWritable(path)));
    for (const path of this.#written.keys()) if (!wanted.has(path)) this.#remove(path);
    await this.#write([...wanted.values()].filter((entry) => !this.#isCurrent(entry)));
    this.#written = wanted;
    this.#linkUnlisted();
    if (repository) await stageInTree(repository, this.#top, [...wanted.values()]);
  }

  async #writing(write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (error instanceof DebtError || this.#context.signal?.aborted) throw error;
      throw new DebtError(`Cannot write a temporary copy of a revision: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  /** A workspace in a subfolder may use packages and configs from the folders above it. */
  #linkAbove(): void {
    const { root, repository } = this.#context;
    mkdirSync(this.folder, { recursive: true });
    const ownWay = foldersUp(root);
    for (const folder of foldersAbove(this.#context)) {
      const files = namesIn(folder)
        .filter((name) => name !== '.git' && name !== 'node_modules')
        .map((name) => join(folder, name));
      for (const file of files)
        if (!ownWay.includes(file)) link(file, join(this.folder, relative(root, file)));
      writeModules(join(this.folder, relative(root, folder)), mergedModules([join(folder, 'node_modules')]));
    }
    // Node also looks above the repository, as from a worktree that lies inside its main checkout.
    const beyond = foldersUp(repository?.top ?? root).slice(1);
    writeModules(this.#temporary.folder, mergedModules(beyond.map((it) => join(it, 'node_modules'))));
  }

  #isCurrent({ path, blob, bytes, onDisk }: Entry): boolean {
    const old = this.#written.get(path);
    return old !== undefined && !bytes && !old.bytes && old.blob === blob && old.onDisk === onDisk;
  }

  async #write(entries: Entry[]): Promise<void> {
    const { repository } = this.#context;
    const folders = new Set<string>();
    const fromGit = entries.filter(({ onDisk, bytes }) => !onDisk && !bytes).map(({ path }) => path);
    const withLineEnds =
      repository && fromGit.length > 0 ? await checkoutLineEnds(repository, fromGit) : undefined;
    for await (const group of readEntries(
      this.#context,
      entries.map((entry) => ({ entry, maxBytes: Infinity })),
    )) {
      this.#context.signal?.throwIfAborted();
      for (const [{ entry }, bytes] of group) {
        if (!Buffer.isBuffer(bytes)) continue;
        const file = join(this.folder, entry.path);
        if (!folders.has(dirname(file))) mkdirSync(dirname(file), { recursive: true });
        folders.add(dirname(file));
        writeFileSync(file, withLineEnds?.(entry.path, bytes) ?? bytes, {
          mode: this.#isProgram(entry, bytes) ? 0o755 : 0o644,
        });
      }
    }
  }

  /** Git's word is enough for most files. A script may have got its mode since, or be gone today. */
  #isProgram({ path, blob }: Entry, bytes: Buffer): boolean {
    if (this.#unlisted.executables.has(path)) return true;
    const isScript = bytes.toString('latin1', 0, 2) === '#!';
    if (blob && !isScript) return false;
    const file = join(this.#context.root, path);
    return existsSync(file) ? (statSync(file).mode & 0o100) !== 0 : isScript;
  }

  /** Where this tree has one of today's files. */
  #ownPlace(file: string): string {
    const path = pathFrom(this.#context.root, file);
    return /^\.\.($|\/)|^\w:/.test(path) ? file : join(this.folder, path);
  }

  #linkUnlisted(): void {
    const { root } = this.#context;
    for (const path of this.#unlisted.linked.keys()) this.#link(path, join(root, path));
    for (const [path, written] of this.#unlisted.links)
      this.#link(path, this.#ownPlace(resolve(root, folderOf(path), written)));
  }

  /** The revision's own file or folder at that path stays. */
  #link(path: string, target: string): void {
    const file = join(this.folder, path);
    try {
      mkdirSync(dirname(file), { recursive: true });
      link(target, file);
      this.#links.push(path);
    } catch (error) {
      if (!['EEXIST', 'ENOTDIR'].includes(codeOf(error) ?? '')) throw error;
    }
  }

  #removeModules(folder: string): void {
    removeFolder(join(this.folder, folder, 'node_modules'));
    this.#remove(inFolder(folder, 'node_modules'));
  }

  #remove(path: string): void {
    try {
      // In Node 23 to 24.12, `rmSync` refuses a link to a folder.
      unlinkSync(join(this.folder, path));
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
    try {
      for (let folder = folderOf(path); folder !== ''; folder = folderOf(folder))
        rmdirSync(join(this.folder, folder));
    } catch {
      // The first folder that is not empty stays, with those above it.
    }
  }
}
