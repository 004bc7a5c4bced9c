// Git does not store every file as it checks it out: see `filter`, `ident` and `working-tree-encoding` in gitattributes(5).
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { DebtError, inFolder } from '@nx-debt/core';
import { isFile, readText } from '../files';
import { CONVERSIONS } from './attributes';
import type { Repository } from './repository';
import { withSettings } from './settings';
import type { Entry } from './source';
import { gitFields } from './stream-git';

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n[^]*^size (\d+)$/m;
const LFS_POINTER_BYTES = 1024;

/** Unless a filter is `required`, git only says that it failed, and goes on with the stored bytes. */
const FAILURE = /^error: .*(filter|encode)/m;

/** A user's own attributes must change no result. */
const ONLY_THE_REPOSITORY = ['-c', 'core.attributesFile='];

/** For each path that has any, its conversions, such as `filter=lfs`. Paths are from the top. */
async function conversionsIn(workTree: Repository, paths: string[]): Promise<Map<string, string[]>> {
  const args = [...ONLY_THE_REPOSITORY, 'check-attr', '-z', '--stdin', ...CONVERSIONS];
  const fields = await gitFields(workTree, args, paths.map((path) => `${path}\0`).join(''));
  const conversions = new Map<string, string[]>();
  for (let at = 0; at < fields.length; at += 3) {
    const [path = '', name, value] = fields.slice(at, at + 3);
    if (value !== 'unspecified' && value !== 'unset')
      conversions.set(path, [...(conversions.get(path) ?? []), `${name}=${value}`]);
  }
  return conversions;
}

/** One process for each file, since `cat-file --batch` gives the size that a file has before its conversion. */
function checkOut({ root, env }: Repository, path: string, blob: string): Promise<Buffer> {
  const args = withSettings([...ONLY_THE_REPOSITORY, 'cat-file', '--filters', `--path=${path}`, blob]);
  const options = { cwd: root, env, encoding: 'buffer', maxBuffer: Infinity, windowsHide: true } as const;
  return new Promise((resolve, reject) => {
    execFile('git', args, options, (error, stdout, stderr) => {
      if (!error && !FAILURE.test(String(stderr))) return resolve(stdout);
      const advice = 'Give its filter what it needs, or list the file under "exclude".';
      const reason = String(stderr).trim() || error?.message;
      reject(new DebtError(`Git cannot check out a version of ${path} (blob ${blob}). ${advice}\n${reason}`));
    }).stdin?.end();
  });
}

/** The files of one revision that a checkout converts. */
export class ConvertedFiles {
  readonly #today: Repository;
  /** Git before 2.40 reads attributes only from a work tree or an index, so this work tree holds the revision's alone. */
  readonly #then: Repository;
  #conversions = new Map<string, string[]>();
  #todays = new Map<string, string[]>();
  readonly #prefix: string;

  constructor(repository: Repository) {
    const { top, gitDir, env, prefix } = repository;
    const root = mkdtempSync(join(tmpdir(), 'nx-debt-attributes-'));
    const places = { GIT_DIR: gitDir, GIT_WORK_TREE: root, GIT_INDEX_FILE: join(root, 'no-index') };
    this.#today = { ...repository, root: top };
    this.#then = { ...repository, root, env: { ...env, ...places } };
    this.#prefix = prefix;
    process.on('exit', this.close);
  }

  /** `attributes` are the texts of the revision's .gitattributes files, by their paths from the top. */
  async find(attributes: Map<string, string>, entries: Entry[]): Promise<void> {
    for (const [path, text] of attributes) {
      // Git accepts trees that no checkout would.
      if (/(^|[\\/])\.\.[\\/]/.test(path)) continue;
      const file = join(this.#then.root, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
    const paths = new Set(entries.map(({ path }) => inFolder(this.#prefix, path)));
    this.#conversions = await conversionsIn(this.#then, [...paths]);
    if (this.#conversions.size === 0) return;
    // `check-attr` would fall back on the index, which `cat-file` does not read.
    const env = { ...this.#today.env, GIT_INDEX_FILE: this.#then.env.GIT_INDEX_FILE };
    this.#todays = await conversionsIn({ ...this.#today, env }, [...this.#conversions.keys()]);
  }

  /**
   * The bytes that a checkout gives for the `stored` ones, or the size alone of an LFS file over `maxBytes`.
   * `needsText` says whether it is worth a download.
   */
  async read(entry: Entry, stored: Buffer, maxBytes: number, needsText?: boolean): Promise<Buffer | number> {
    const path = inFolder(this.#prefix, entry.path);
    const conversions = this.#conversions.get(path);
    if (!conversions) return stored;
    entry.isConverted = true;
    const [, lfsSize] = LFS_POINTER.exec(stored.toString('latin1', 0, LFS_POINTER_BYTES)) ?? [];
    if (lfsSize !== undefined) {
      // A work tree that holds the pointer is scored by it, so the other side of a change must be too.
      if (needsText === undefined || this.#isPointerToday(path)) return stored;
      // The NUL keeps a rule from taking the pointer for the file's text.
      if (!needsText) return Buffer.concat([Buffer.alloc(1), stored]);
      if (Number(lfsSize) > maxBytes) return Number(lfsSize);
    }
    // A filter may be a script of the repository's own, which only today's work tree has.
    const isAsToday = this.#todays.get(path)?.join() === conversions.join();
    return checkOut(isAsToday ? this.#today : this.#then, path, entry.blob as string);
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    rmSync(this.#then.root, { recursive: true, force: true });
  };

  #isPointerToday(path: string): boolean {
    const file = join(this.#today.root, path);
    return isFile(file) && statSync(file).size <= LFS_POINTER_BYTES && LFS_POINTER.test(readText(file) ?? '');
  }
}
