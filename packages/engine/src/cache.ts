import { existsSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { CACHE_LIMITS, hashBytes, hashToBigInt, sum } from '@nx-debt/core';
import { DEBT_FOLDER, writeDebtFile } from './files';
import { attempt } from './system-error';

/** No write takes this long, so a temporary file of this age was left by a run that was killed. */
const ABANDONED_MS = 60_000;
const CHECKSUM_BYTES = 16;

type Entries = Map<bigint, string>;

/** One file of the cache. */
interface Segment {
  name: string;
  size: number;
  entries: Entries;
}

function pack(entries: Entries): Buffer {
  const body = serialize(entries);
  return Buffer.concat([Buffer.from(hashBytes(body)), body]);
}

/** Undefined if the bytes are damaged. */
function unpack(name: string, bytes: Buffer): Segment | undefined {
  const body = bytes.subarray(CHECKSUM_BYTES);
  const isWhole = bytes.toString('latin1', 0, CHECKSUM_BYTES) === hashBytes(body);
  return isWhole ? { name, size: bytes.length, entries: deserialize(body) as Entries } : undefined;
}

const folderIn = (root: string): string => join(root, DEBT_FOLDER, 'cache');

export const hasCache = (root: string): boolean => existsSync(folderIn(root));

const hashOf = (key: string | bigint): bigint => (typeof key === 'string' ? hashToBigInt(key) : key);

/**
 * A map on disk whose keys fix their values. Each run adds a segment file of its own and changes none,
 * so concurrent runs need no lock: the worst they can do is lose entries. They add and remove files at any
 * time, and the folder may be read-only, so a file that cannot be read or removed stops no run.
 */
export class Cache {
  readonly #root: string;
  readonly #folder: string;
  readonly #family: string | undefined;
  #segments: Segment[] = [];
  #added: Entries = new Map();

  /** A run reads only the segments of its `family`. Without one, the cache lives in memory. */
  constructor(root: string, family: string | undefined) {
    this.#root = root;
    this.#folder = folderIn(root);
    this.#family = family;
    if (family === undefined) return;
    for (const name of this.#names().filter((it) => it.startsWith(`${family}.`) && !it.endsWith('.tmp'))) {
      const segment = attempt(() => unpack(name, readFileSync(join(this.#folder, name))));
      if (segment) this.#segments.push(segment);
      else this.#remove(name);
    }
  }

  get isEmpty(): boolean {
    return this.#segments.length === 0;
  }

  /** A key is a 64-bit hash, or a text to be hashed. */
  get(key: string | bigint): string | undefined {
    const hash = hashOf(key);
    // The newest value counts, since a tool's result may be corrected.
    return (
      this.#added.get(hash) ?? this.#segments.findLast(({ entries }) => entries.has(hash))?.entries.get(hash)
    );
  }

  set(key: string | bigint, value: string): void {
    this.#added.set(hashOf(key), value);
  }

  /** Throws if the cache cannot be written. */
  save(): void {
    if (this.#added.size === 0) return;
    // Merging all but the largest keeps a run to a few files, without rewriting the bulk each time.
    const isCrowded = this.#segments.length >= CACHE_LIMITS.segments;
    const merged = isCrowded ? this.#segments.toSorted((a, b) => b.size - a.size).slice(1) : [];
    for (const { entries } of merged)
      for (const key of entries.keys()) this.#added.set(key, this.get(key) as string);
    const name = `${this.#family}.${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}`;
    const entries = this.#added;
    const bytes = pack(entries);
    this.#added = new Map();
    // A cache that lives on after this keeps what it saved, within the limit of the one on disk.
    const kept = this.#segments.filter((segment) => !merged.includes(segment));
    const fits = sum(kept, ({ size }) => size) + bytes.length <= CACHE_LIMITS.bytes;
    this.#segments = [...(fits ? kept : []), { name, size: bytes.length, entries }];
    if (this.#family === undefined) return;
    writeDebtFile(this.#root, `cache/${name}`, bytes);
    for (const segment of merged) this.#remove(segment.name);
    this.#trim();
  }

  /** Removes the oldest files beyond the size limit, but never the newest. */
  #trim(): void {
    const files = this.#names().flatMap(
      (name) => attempt(() => ({ name, stats: statSync(join(this.#folder, name)) })) ?? [],
    );
    let total = 0;
    for (const [index, { name, stats }] of files
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)
      .entries()) {
      total += stats.size;
      const isOver = index > 0 && (total > CACHE_LIMITS.bytes || index >= CACHE_LIMITS.files);
      if (name.endsWith('.tmp') ? Date.now() - stats.mtimeMs > ABANDONED_MS : isOver) this.#remove(name);
    }
  }

  #names(): string[] {
    return attempt(() => readdirSync(this.#folder).sort()) ?? [];
  }

  #remove(name: string): void {
    attempt(() => rmSync(join(this.#folder, name), { force: true }));
  }
}
