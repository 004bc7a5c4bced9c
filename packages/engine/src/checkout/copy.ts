import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, posix, relative, resolve } from 'node:path';
import { folderOf, inFolder } from '@nx-debt/core';
import { ahead } from '../ahead';
import { isFile, readText } from '../files';
import { fetchMissing } from '../git/read-blobs';
import { type FileStore, readTexts } from '../git/read-entries';
import { listIndex, readIndex } from '../git/read-index';
import type { Repository } from '../git/repository';
import { withoutRepository } from '../git/settings';
import { type Entry, foldersOf } from '../git/source';
import { gitFields } from '../git/stream-git';
import { attempt } from '../system-error';
import { removeFolder } from './clean-up';
import { type ClaimedFolder, claimFolder } from './kept-folders';
import { type Tops, link, lookAt, mirror, movedTarget } from './mirror';

/** All that a copy is to hold but packages. Paths are from the workspace root, and may lead up to the repository's top. */
export interface Contents {
  files: Iterable<Entry>;
  /** Links, with their targets as written. */
  links: Map<string, string>;
  /** The files that are in no revision, each with the file that it is copied from. */
  lent: Map<string, string>;
  /** Today's folders that it only links to. */
  linked: string[];
}

/** The user's settings for their own work tree must not hold for a copy, and nothing is downloaded for it. */
const PLAIN_CHECKOUT = [
  ...['fileMode', 'fsmonitor', 'ignoreStat', 'sparseCheckout', 'splitIndex', 'untrackedCache'].map(
    (it) => `core.${it}=false`,
  ),
  'core.hooksPath=/dev/null',
  'checkout.workers=0',
].flatMap((it) => ['-c', it]);

/** Git accepts trees that no checkout would, and one with `..` or node_modules in it could write outside the folder. */
const isWritable = (path: string): boolean => !/(^|[\\/])(\.\.|\.git|node_modules)([\\/]|$)/i.test(path);

/** A folder outside the workspace that steps from one revision to the next by their difference. Git writes what it has. */
export class Copy {
  /** Stands for the workspace root. It has the same name, since tools name things after their folder. */
  readonly folder: string;
  readonly tops: Tops;
  readonly claimed: ClaimedFolder;
  readonly #place: FileStore;
  /** The user's repository, with this folder as its work tree and an index of its own. */
  readonly #git?: Repository;
  /** By their paths from the top: the files that git did not write, with their times. */
  #ownFiles = new Map<string, { entry: Entry; mtimeMs?: number }>();

  constructor(place: FileStore, purpose: string, isKept: boolean) {
    const { root, repository } = (this.#place = place);
    const from = repository?.top ?? root;
    this.claimed = claimFolder(from, purpose, isKept);
    const to = join(this.claimed.folder, 'copy', basename(from) || 'workspace');
    this.tops = { from, to };
    this.folder = join(to, relative(from, root));
    if (!repository) return;
    const places = { GIT_DIR: repository.gitDir, GIT_WORK_TREE: to, GIT_INDEX_FILE: join(to, '.git/index') };
    const env = { ...repository.env, ...places, GIT_LFS_SKIP_SMUDGE: '1' };
    this.#git = { ...repository, top: to, root: to, prefix: '', env };
  }

  /**
   * It also undoes whatever a tool has done here. That includes its cache, which goes by the times of files and can
   * miss the step. Folders named node_modules stay if `keepsPackages`.
   */
  async write({ files, links, lent, linked }: Contents, keepsPackages = false): Promise<void> {
    const { root, repository } = this.#place;
    // Git looks at its files while this process looks for others.
    const modified = ahead(this.#modified());
    const fromTop = <T>(pairs: Iterable<[string, T]>): Map<string, T> => {
      const map = new Map<string, T>();
      for (const [path, value] of pairs) {
        const own = repository?.prefix ? posix.join(repository.prefix, path) : path;
        if (isWritable(own)) map.set(own, value);
      }
      return map;
    };
    const wanted = fromTop(Array.from(files, (entry) => [entry.path, entry]));
    const copied = fromTop(lent);
    for (const path of copied.keys()) if (wanted.has(path)) copied.delete(path);
    // This takes out all links too, so that nothing is written through one.
    this.#prune(wanted, copied, keepsPackages);
    mkdirSync(this.folder, { recursive: true });

    const own = this.#git ? await this.#checkOut(this.#git, wanted, modified) : [...wanted];
    for (const [path, entry] of own) {
      const file = this.#makeRoom(path);
      if (entry.bytes) {
        rmSync(file, { force: true });
        writeFileSync(file, entry.bytes, { mode: entry.isExecutable ? 0o755 : 0o644 });
      } else copied.set(path, join(root, entry.path));
    }
    for (const [path, from] of copied) mirror(from, this.#makeRoom(path), this.tops);
    this.#ownFiles = new Map(
      own.map(([path, entry]) => [path, { entry, mtimeMs: lookAt(join(this.tops.to, path))?.mtimeMs }]),
    );
    this.#link(
      fromTop([
        ...[...links].map(([path, target]): [string, string] => [
          path,
          movedTarget(this.tops, resolve(root, folderOf(path), target)),
        ]),
        ...linked.map((path): [string, string] => [path, join(root, path)]),
      ]),
    );
  }

  /** The tracked files that are no longer as they were written. An untracked one may be a tool's own report. */
  async changedFiles(): Promise<string[]> {
    const listed = await this.#modified();
    const touched = [...this.#ownFiles].filter(
      ([path, { entry, mtimeMs }]) =>
        !entry.isUntracked && lookAt(join(this.tops.to, path))?.mtimeMs !== mtimeMs,
    );
    const texts = await readTexts(
      this.#place,
      touched.map(([, { entry }]) => entry),
    );
    const rewritten = touched.filter(
      ([path, { entry }]) => texts.get(entry) !== readText(join(this.tops.to, path)),
    );
    return [...listed.filter((path) => !this.#ownFiles.has(path)), ...rewritten.map(([path]) => path)].sort();
  }

  async #modified(): Promise<string[]> {
    const git = this.#git;
    const isStaged = git && isFile(git.env.GIT_INDEX_FILE as string);
    return isStaged ? gitFields(git, [...PLAIN_CHECKOUT, 'ls-files', '-z', '--modified']) : [];
  }

  #prune(wanted: Map<string, Entry>, copied: Map<string, string>, keepsPackages: boolean): void {
    const folders = foldersOf({ entries: wanted });
    for (const path of copied.keys())
      for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
    const prune = (folder: string): void => {
      for (const it of attempt(() => readdirSync(join(this.tops.to, folder), { withFileTypes: true })) ??
        []) {
        const path = inFolder(folder, it.name);
        if (it.isFile() && (wanted.has(path) || copied.has(path))) continue;
        const file = join(this.tops.to, path);
        if (it.isDirectory() && folders.has(path)) prune(path);
        else if (!it.isDirectory() || !(path === '.git' || (keepsPackages && it.name === 'node_modules')))
          removeFolder(file);
      }
    };
    prune('');
  }

  /** Has git stage the tracked files and write those that it can. Returns the others. */
  async #checkOut(
    git: Repository,
    wanted: Map<string, Entry>,
    modified: Promise<string[]>,
  ): Promise<[string, Entry][]> {
    const digits = await this.#makeRepository(git);
    const entries = isFile(git.env.GIT_INDEX_FILE as string)
      ? (readIndex(git) ?? (await listIndex(git)))
      : [];
    const staged = new Map(entries.map((it) => [it.path, it]));
    const isModified = new Set(await modified);
    const records: string[] = [];
    const newBlobs: string[] = [];
    const byGit: string[] = [];
    const own: [string, Entry][] = [];
    // The work tree may have other line ends than git would write, or the content that an LFS pointer stands for.
    const differsOnDisk = ({ onDisk, size }: Entry, written?: { size?: number }): boolean =>
      !!onDisk && !!size && !!written?.size && size !== written.size;
    for (const path of staged.keys())
      if (wanted.get(path)?.isUntracked ?? !wanted.has(path))
        records.push(`0 ${'0'.repeat(digits)}\t${path}\0`);
    for (const [path, entry] of wanted) {
      const { blob, bytes, isUntracked, isExecutable = false } = entry;
      // An edited file has no blob. Git need only know its path, so that `git grep` finds it.
      const id = blob ?? '1'.repeat(digits);
      const known = staged.get(path);
      const isStaged = known?.blob === id && known.isExecutable === isExecutable;
      if (!isStaged && !isUntracked) records.push(`${isExecutable ? 100755 : 100644} ${id}\t${path}\0`);
      if (bytes || !blob || (isStaged && differsOnDisk(entry, known))) own.push([path, entry]);
      else if (!isStaged || !known.size || isModified.has(path)) {
        byGit.push(path);
        if (!isStaged && !entry.onDisk) newBlobs.push(blob);
      }
    }
    if (newBlobs.length > 0) await fetchMissing(this.#place.repository as Repository, newBlobs);
    if (records.length > 0)
      await gitFields(git, [...PLAIN_CHECKOUT, 'update-index', '-z', '--index-info'], records.join(''));
    const write = ['checkout-index', '--force', '--index', '-z', '--stdin'];
    if (byGit.length > 0)
      await gitFields(git, [...PLAIN_CHECKOUT, ...write], byGit.map((path) => `${path}\0`).join(''));

    const fresh = byGit.filter((path) => wanted.get(path)?.onDisk && wanted.get(path)?.size);
    for (const path of fresh)
      if (differsOnDisk(wanted.get(path) as Entry, lookAt(join(this.tops.to, path))))
        own.push([path, wanted.get(path) as Entry]);
    return own;
  }

  /** Tools obey .gitignore only in a repository, and some ask git for the files. Returns the length of its ids. */
  async #makeRepository({ top, commonDir, env }: Repository): Promise<number> {
    const gitDir = join(top, '.git');
    const isSha256 = /objectformat\s*=\s*sha256/i.test(readText(join(commonDir, 'config')) ?? '');
    if (!isFile(join(gitDir, 'HEAD'))) {
      const own = { ...(this.#git as Repository), env: withoutRepository(env) };
      await gitFields(own, [
        'init',
        '--quiet',
        '--template=',
        `--object-format=${isSha256 ? 'sha256' : 'sha1'}`,
      ]);
      for (const folder of ['info', 'objects/info']) mkdirSync(join(gitDir, folder), { recursive: true });
    }
    writeFileSync(join(gitDir, 'objects/info/alternates'), `${join(commonDir, 'objects')}\n`);
    attempt(() => copyFileSync(join(commonDir, 'info/exclude'), join(gitDir, 'info/exclude')));
    // A run that was killed may have left it.
    rmSync(join(gitDir, 'index.lock'), { force: true });
    return isSha256 ? 64 : 40;
  }

  #makeRoom(path: string): string {
    const file = join(this.tops.to, path);
    if (!existsSync(dirname(file))) mkdirSync(dirname(file), { recursive: true });
    return file;
  }

  /** A file or folder that is there already stays. */
  #link(targets: Map<string, string>): void {
    const isBelowLink = (path: string): boolean =>
      path !== '' && (targets.has(folderOf(path)) || isBelowLink(folderOf(path)));
    for (const [path, target] of targets)
      if (!isBelowLink(path) && !lookAt(join(this.tops.to, path)))
        attempt(() => link(target, this.#makeRoom(path)));
  }
}
