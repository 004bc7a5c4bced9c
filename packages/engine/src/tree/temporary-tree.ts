import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  rmdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { DebtError, folderOf, messageOf, nameOf } from '@nx-debt/core';
import { type Place, readEntries } from '../source/read-entries';
import type { Entry, Source } from '../source/source';
import { cleanUpLater } from './clean-up';

/** Another revision as real files, for rules that use `fs`. It steps from one revision to the next by their difference. */
export class TemporaryTree {
  readonly folder: string = realpathSync(mkdtempSync(join(tmpdir(), 'nx-debt-tree-')));
  readonly remove: () => void = cleanUpLater({ folder: this.folder });
  readonly #place: Place;
  #written = new Map<string, Entry>();

  constructor(place: Place) {
    this.#place = place;
  }

  /** `fromWorkTree` lists files that are to be today's, whatever the source has. */
  async update(source: Source, fromWorkTree: string[]): Promise<void> {
    const wanted = new Map(source.entries);
    for (const path of fromWorkTree) wanted.set(path, { path, onDisk: true });
    const isCurrent = ({ path, blob }: Entry): boolean =>
      blob !== undefined && this.#written.get(path)?.blob === blob;
    try {
      for (const path of this.#written.keys()) if (!wanted.has(path)) this.#remove(path);
      const readings = [...wanted.values()]
        .filter((entry) => !isCurrent(entry))
        .map((entry) => ({ entry, maxBytes: Infinity }));
      for await (const group of readEntries(this.#place, readings)) {
        for (const [{ entry }, bytes] of group) if (Buffer.isBuffer(bytes)) this.#write(entry.path, bytes);
      }
      this.#written = wanted;
      for (const path of ['package.json', ...wanted.keys()])
        if (nameOf(path) === 'package.json') this.#linkPackages(folderOf(path));
    } catch (error) {
      throw error instanceof DebtError
        ? error
        : new DebtError(`Cannot write a temporary tree for the tree rules: ${messageOf(error)}`);
    }
  }

  /** Git accepts trees that no checkout would, and one with `..` or node_modules in it could write outside this folder. */
  #isWritable(path: string): boolean {
    return !/(^|[\\/])(\.\.|node_modules)([\\/]|$)/i.test(path);
  }

  #write(path: string, bytes: Buffer): void {
    if (!this.#isWritable(path)) return;
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), bytes);
  }

  #remove(path: string): void {
    if (!this.#isWritable(path)) return;
    rmSync(join(this.folder, path), { force: true });
    if (nameOf(path) === 'package.json' && path.includes('/'))
      rmSync(join(this.folder, folderOf(path), 'node_modules'), { force: true });
    try {
      for (let folder = folderOf(path); folder !== ''; folder = folderOf(folder))
        rmdirSync(join(this.folder, folder));
    } catch {
      // The first folder that is not empty stays, with those above it.
    }
  }

  #linkPackages(folder: string): void {
    const [target, link] = [this.#place.root, this.folder].map((base) =>
      join(base, folder, 'node_modules'),
    ) as [string, string];
    if (this.#isWritable(folder) && existsSync(target) && !existsSync(link))
      symlinkSync(target, link, 'junction');
  }
}
