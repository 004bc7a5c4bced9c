import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, posix, relative, resolve } from 'node:path';
import { folderOf } from '@nx-debt/core';
import { ahead } from '../ahead';
import { isFile, readText } from '../files';
import { fetchMissing } from '../git/read-blobs';
import { type FileStore, readTexts } from '../git/read-entries';
import { type IndexEntry, haveSameBlob, listIndex, readIndex } from '../git/read-index';
import type { Repository } from '../git/repository';
import { withoutRepository } from '../git/settings';
import { type Entries, type Entry, pathsWhere } from '../git/source';
import { gitFields } from '../git/stream-git';
import { attempt } from '../system-error';
import { removeFolder } from './clean-up';
import { type ClaimedFolder, claimFolder } from './kept-folders';
import { type Tops, link, lookAt, mirror, movedTarget } from './mirror';
import { prune } from './prune';

/** All that a copy is to hold but packages. Paths are from the workspace root, and may lead up to the repository's top. */
export interface Contents {
  files: Entries;
  /** Links, with their targets as written. */
  links: Map<string, string>;
  /** The files that are in no revision, each with the file that it is copied from. */
  lent: Map<string, string>;
  /** Today's folders that it only links to. */
  linked: string[];
}

export interface WriteOptions {
  /** Folders named node_modules stay. */
  keepsPackages?: boolean;
  /** The files that git wrote earlier are taken to be intact. The caller must ask for `changedFiles` before it relies on that. */
  trustsFiles?: boolean;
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
const isUnwritable = (path: string): boolean => /(^|[\\/])(\.\.|\.git|node_modules)([\\/]|$)/i.test(path);

/** The work tree may have other line ends than git would write, or the content that an LFS pointer stands for. */
const differsOnDisk = ({ onDisk, size }: Entry, written?: { size?: number }): boolean =>
  !!onDisk && !!size && !!written?.size && size !== written.size;

/** The files that take a copy from one revision to the next, by who writes them. */
interface Step {
  git: Repository;
  staged?: Promise<unknown>;
  byGit: Map<string, Entry>;
  own: Map<string, Entry>;
}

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

  /** It also undoes whatever a tool has done here. That includes its cache, which goes by the times of files and can miss the step. */
  async write({ files, links, lent, linked }: Contents, options: WriteOptions = {}): Promise<void> {
    const { root, repository } = this.#place;
    // Git looks at its files while this process looks for others.
    const modified = options.trustsFiles ? Promise.resolve([]) : ahead(this.#modified());
    const fromTop = <T>(pairs: Iterable<[string, T]>): Map<string, T> => {
      const map = new Map<string, T>();
      for (const [path, value] of pairs) {
        const own = repository?.prefix ? posix.join(repository.prefix, path) : path;
        if (!isUnwritable(own)) map.set(own, value);
      }
      return map;
    };
    const wanted = repository?.prefix || pathsWhere(files, isUnwritable).length > 0 ? fromTop(files) : files;
    const copied = fromTop(lent);
    for (const path of copied.keys()) if (wanted.has(path)) copied.delete(path);
    const step = this.#git && (await this.#stage(this.#git, wanted));
    // This takes out all links too, so that nothing is written through one.
    prune(this.tops.to, [wanted, copied], options.keepsPackages);
    mkdirSync(this.folder, { recursive: true });

    const own = step ? await this.#checkOut(step, wanted, await modified) : [...wanted];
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

  /** Finds what differs from the copy's index, and has git begin to stage that. */
  async #stage(git: Repository, wanted: Entries): Promise<Step> {
    const digits = await this.#makeRepository(git);
    const { files } = isFile(git.env.GIT_INDEX_FILE as string)
      ? (readIndex(git) ?? (await listIndex(git)))
      : { files: [] };
    const records: string[] = [];
    const step = { git, byGit: new Map<string, Entry>(), own: new Map<string, Entry>() };
    const place = (path: string, entry: Entry, known?: IndexEntry): void => {
      const { bytes, isUntracked, isExecutable = false } = entry;
      const hasMode = known?.isExecutable === isExecutable;
      const isStaged = hasMode && haveSameBlob(known, entry);
      if (bytes || (isStaged ? differsOnDisk(entry, known) : !entry.blob)) step.own.set(path, entry);
      else if (!isStaged || !known.size) step.byGit.set(path, entry);
      if (isStaged || isUntracked) return;
      // An edited file has no blob. Git need only know its path, so that `git grep` finds it.
      const id = entry.blob ?? '1'.repeat(digits);
      if (!hasMode || known.blob !== id) records.push(`${isExecutable ? 100755 : 100644} ${id}\t${path}\0`);
    };
    const removals: string[] = [];
    let shared = 0;
    for (const known of files) {
      const entry = wanted.get(known.path);
      if (!entry || entry.isUntracked) removals.push(`0 ${'0'.repeat(digits)}\t${known.path}\0`);
      if (!entry) continue;
      shared++;
      place(known.path, entry, known);
    }
    if (shared !== wanted.size) {
      const paths = new Set(files.map(({ path }) => path));
      for (const [path, entry] of wanted) if (!paths.has(path)) place(path, entry);
    }
    const input = removals.join('') + records.join('');
    const update = [...PLAIN_CHECKOUT, 'update-index', '-z', '--index-info'];
    return { ...step, staged: input ? ahead(gitFields(git, update, input)) : undefined };
  }

  /** Has git write the files that it can. Returns the others. */
  async #checkOut(
    { git, staged, byGit, own }: Step,
    wanted: Entries,
    modified: string[],
  ): Promise<[string, Entry][]> {
    await staged;
    const blobs = [...byGit.values()].flatMap(({ blob, onDisk }) => (onDisk ? [] : (blob as string)));
    if (blobs.length > 0) await fetchMissing(this.#place.repository as Repository, blobs);
    for (const path of modified)
      if (wanted.has(path) && !own.has(path)) byGit.set(path, wanted.get(path) as Entry);
    const write = [...PLAIN_CHECKOUT, 'checkout-index', '--force', '--index', '-z', '--stdin'];
    if (byGit.size > 0) await gitFields(git, write, [...byGit.keys()].map((path) => `${path}\0`).join(''));
    for (const [path, entry] of byGit)
      if (entry.onDisk && differsOnDisk(entry, lookAt(join(this.tops.to, path)))) own.set(path, entry);
    return [...own];
  }

  /** Tools obey .gitignore only in a repository, and some ask git for the files. Returns the length of its ids. */
  async #makeRepository({ top, commonDir, env }: Repository): Promise<number> {
    const gitDir = join(top, '.git');
    const isSha256 = /objectformat\s*=\s*sha256/i.test(readText(join(commonDir, 'config')) ?? '');
    if (!lookAt(gitDir)?.isDirectory() || !isFile(join(gitDir, 'HEAD'))) {
      removeFolder(gitDir);
      mkdirSync(top, { recursive: true });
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
