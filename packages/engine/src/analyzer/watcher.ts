import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isConfigPath, isInside } from '@nx-debt/core';
import { DEBT_FOLDER, pathFrom } from '../files';
import { type Repository, findRepository } from '../git/repository';
import { attempt } from '../system-error';
import { Batches } from './batches';
import { FolderWatches } from './folder-watches';
import { ignoredByGit, ignoredFolders } from './ignored-by-git';

export interface WatchOptions {
  root: string;
  /** The files that the rules are made from, from the root. Git may ignore them, and they may lie outside. */
  configFiles(): ReadonlySet<string>;
  /** `files` is what an analyzer's `invalidate` takes: absolute paths, or nothing if anything may have changed. */
  onChange(files: string[] | undefined): void;
  onError(error: unknown): void;
}

/** Beyond this, asking git which of the paths it ignores costs more than it can save. */
const MAX_PATHS = 200;
const NEVER_ENTERED = ['.git', DEBT_FOLDER, 'node_modules'];
/** What decides the base and the listing, from a git folder. */
const GIT_STATE =
  /^(HEAD|MERGE_HEAD|index|packed-refs|shallow|(refs|reftable)(\/.*)?|info\/exclude)(?<!\.lock)$/;

/** Reports changes to the files of a workspace that git does not ignore, and to git's refs and index. */
export class Watcher {
  readonly #options: WatchOptions;
  readonly #watches = new FolderWatches((file) => this.#note(file));
  readonly #batches = new Batches(
    (files) => this.#report(files),
    // Git holds the lock of the index while it rewrites the work tree.
    () => this.#repository !== undefined && existsSync(join(this.#repository.gitDir, 'index.lock')),
  );
  #repository?: Repository;
  #isClosed = false;

  constructor(options: WatchOptions) {
    this.#options = options;
  }

  /** Watches the folders as they are now. Resolves once no later change can be missed. */
  async refresh(): Promise<void> {
    const { root } = this.#options;
    const repository = (this.#repository = findRepository(root));
    const ignored = await ignoredFolders(repository);
    if (this.#isClosed) return;
    const folders = new Set(repository ? [root, join(repository.commonDir, 'refs')] : [root]);
    for (const folder of folders) {
      // Watching comes first, so that a folder made meanwhile is either read or reported.
      if (!this.#watches.add(folder)) continue;
      for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
        if (!entry.isDirectory() || NEVER_ENTERED.includes(entry.name)) continue;
        const inner = join(folder, entry.name);
        if (!ignored.has(pathFrom(root, inner))) folders.add(inner);
      }
    }
    const inGit = this.#gitFolders.flatMap((it) => [it, join(it, 'reftable'), join(it, 'info')]);
    for (const folder of inGit) if (this.#watches.add(folder)) folders.add(folder);
    this.#watches.keepOnly(new Set([...folders, ...this.followConfigs()]));
  }

  /** To be called when the rules may have been loaded again. Returns the folders of their files. */
  followConfigs(): string[] {
    const { root, configFiles } = this.#options;
    const folders = new Set([...configFiles()].map((path) => dirname(join(root, path))));
    return this.#isClosed ? [] : [...folders].filter((it) => this.#watches.has(it) || this.#watches.add(it));
  }

  close(): void {
    this.#isClosed = true;
    this.#watches.keepOnly(new Set());
  }

  get #gitFolders(): string[] {
    return this.#repository ? [this.#repository.gitDir, this.#repository.commonDir] : [];
  }

  /** The file's path in a git folder, if it lies in one. */
  #inGit(file: string): string | undefined {
    const folder = this.#gitFolders.find((it) =>
      isInside(it.replaceAll('\\', '/'), file.replaceAll('\\', '/')),
    );
    return folder && pathFrom(folder, file);
  }

  #note(file: string): void {
    const { root, configFiles } = this.#options;
    const [path, inGit] = [pathFrom(root, file), this.#inGit(file)];
    const isOwn = !path.startsWith('../') && basename(file) !== DEBT_FOLDER;
    if (inGit === undefined ? !isOwn && !configFiles().has(path) : !GIT_STATE.test(inGit)) return;
    this.#batches.add(file);
  }

  async #report(files: string[]): Promise<void> {
    if (this.#isClosed) return;
    const { changed, isBounded } = await this.#sortOut(files).catch((error: unknown) => {
      this.#options.onError(error);
      return { changed: files, isBounded: false };
    });
    if (changed.length > 0 && !this.#isClosed) this.#options.onChange(isBounded ? changed : undefined);
  }

  /** The files that matter. `isBounded` says that no others can have changed. */
  async #sortOut(files: string[]): Promise<{ changed: string[]; isBounded: boolean }> {
    const { root, configFiles } = this.#options;
    const own = new Set(files.filter((file) => this.#inGit(file) === undefined));
    const paths = [...own]
      .map((file) => pathFrom(root, file))
      .filter((path) => path && !path.startsWith('../'));
    const ignored = await ignoredByGit(this.#repository, paths.length > MAX_PATHS ? [] : paths);
    const matters = (path: string): boolean =>
      !ignored.has(path) || isConfigPath(path) || configFiles().has(path);
    const changed = files.filter((file) => !own.has(file) || matters(pathFrom(root, file)));

    const isFolder = (file: string): boolean =>
      this.#watches.has(file) || attempt(() => lstatSync(file).isDirectory()) === true;
    const reshaping = changed.filter(
      (file) => isFolder(file) || ['.gitignore', 'exclude'].includes(basename(file)),
    );
    // A folder that is removed and made again may get its old number back.
    for (const folder of reshaping) this.#watches.remove(folder);
    // `git add --force` takes a folder out of those that are ignored as a whole.
    const isIndexNew = files.some((file) => this.#inGit(file) === 'index');
    if (reshaping.length > 0 || isIndexNew) await this.refresh();
    const areFew = own.size === files.length && changed.length <= MAX_PATHS;
    return { changed, isBounded: areFew && reshaping.length === 0 };
  }
}
