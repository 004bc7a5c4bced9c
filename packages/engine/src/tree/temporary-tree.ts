import {
  copyFileSync,
  existsSync,
  mkdirSync,
  rmSync,
  rmdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { DebtError, folderOf, messageOf } from '@nx-debt/core';
import { foldersUp, pathFrom } from '../files';
import { type Place, readEntries } from '../source/read-entries';
import type { Entry, Source } from '../source/source';
import { codeOf } from '../system-error';
import { removeAside, temporaryFolder } from './clean-up';
import type { UnlistedFiles } from './unlisted-files';
import { checkoutLineEnds } from './line-ends';
import { packageLinks } from './package-links';
import { foldersAbove, namesIn } from './shared-inputs';
import { stageInTree } from './tree-repository';

/** Git accepts trees that no checkout would, and one with `..` or node_modules in it could write outside the folder. */
const isWritable = (path: string): boolean => !/(^|[\\/])(\.\.|\.git|node_modules)([\\/]|$)/i.test(path);

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  // Windows lets anyone link a folder, but not a file.
  if (process.platform === 'win32' && statSync(target, { throwIfNoEntry: false })?.isFile())
    copyFileSync(target, path);
  else symlinkSync(target, path, 'junction');
}

/** Another revision as a checkout would have it. It steps from one revision to the next by their difference. */
export class TemporaryTree {
  readonly #temporary = temporaryFolder('tree');
  /** Stands for the workspace root. It has the same name, since tools name things after their folder. */
  readonly folder: string;
  readonly #top: string;
  readonly #context: Place & { workTree: Source; signal?: AbortSignal };
  readonly #unlisted: UnlistedFiles;
  #written = new Map<string, Entry>();
  #links: string[] = [];

  constructor(context: Place & { workTree: Source; signal?: AbortSignal }, unlisted: UnlistedFiles) {
    [this.#context, this.#unlisted] = [context, unlisted];
    const top = context.repository?.top ?? context.root;
    this.#top = join(this.#temporary.folder, basename(top) || 'workspace');
    this.folder = join(this.#top, relative(top, context.root));
  }

  /** `entries` are all the files that it is to have, the ignored ones too. */
  async update(entries: Map<string, Entry>): Promise<void> {
    const { root, repository, workTree } = this.#context;
    try {
      if (!existsSync(this.folder)) this.#linkAbove();
      // No file may be written while there is a link that could lead out of the tree.
      for (const path of this.#links.splice(0)) this.#remove(path);
      const wanted = new Map([...entries].filter(([path]) => isWritable(path)));
      for (const path of this.#written.keys()) if (!wanted.has(path)) this.#remove(path);
      await this.#write([...wanted.values()].filter((entry) => !this.#isCurrent(entry)));
      this.#written = wanted;
      this.#linkUnlisted();
      const packages = packageLinks(
        { root, paths: workTree.entries.keys() },
        { folder: this.folder, paths: wanted.keys() },
      );
      for (const [path, target] of packages) this.#link(path, target);
      if (repository) await stageInTree(repository, this.#top, [...wanted.values()]);
    } catch (error) {
      if (error instanceof DebtError || this.#context.signal?.aborted) throw error;
      throw new DebtError(`Cannot write a temporary copy of a revision: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  /** Lets other work go on meanwhile, since this mostly waits for the disk. */
  async remove(): Promise<void> {
    await removeAside({ folder: this.#temporary.folder });
    // This tries again where that failed, and throws if it cannot.
    this.#temporary.remove();
  }

  /** A workspace in a subfolder may use packages and configs from the folders above it. */
  #linkAbove(): void {
    const { root } = this.#context;
    mkdirSync(this.folder, { recursive: true });
    const ownWay = foldersUp(root);
    for (const folder of foldersAbove(this.#context)) {
      const files = namesIn(folder)
        .filter((name) => name !== '.git')
        .map((name) => join(folder, name));
      for (const file of files)
        if (!ownWay.includes(file)) link(file, join(this.folder, relative(root, file)));
    }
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
          mode: this.#unlisted.executables.has(entry.path) ? 0o755 : 0o644,
        });
      }
    }
  }

  #linkUnlisted(): void {
    const { root } = this.#context;
    for (const path of this.#unlisted.linked.keys()) this.#link(path, join(root, path));
    for (const [path, written] of this.#unlisted.links) {
      const target = resolve(root, folderOf(path), written);
      const isInside = !/^\.\.($|\/)|^\w:/.test(pathFrom(root, target));
      this.#link(path, isInside ? join(this.folder, relative(root, target)) : target);
    }
  }

  /** The revision's own file or folder at that path stays. */
  #link(path: string, target: string): void {
    const file = join(this.folder, path);
    try {
      link(target, file);
      this.#links.push(path);
    } catch (error) {
      if (!['EEXIST', 'ENOTDIR'].includes(codeOf(error) ?? '')) throw error;
    }
  }

  #remove(path: string): void {
    rmSync(join(this.folder, path), { force: true });
    try {
      for (let folder = folderOf(path); folder !== ''; folder = folderOf(folder))
        rmdirSync(join(this.folder, folder));
    } catch {
      // The first folder that is not empty stays, with those above it.
    }
  }
}
