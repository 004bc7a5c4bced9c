import {
  type Notice,
  type Ruleset,
  type Scope,
  type Stats,
  describeNotices,
  hashBytesToBigInt,
  hashToBigInt,
} from '@nx-debt/core';
import type { Cache } from '../cache';
import type { Embedder } from '../options';
import { statEntry, stampOf } from '../git/stat-entry';
import { type FileStore, type ReadRequest, readEntries } from '../git/read-entries';
import type { Entry } from '../git/source';
import { Batcher } from './batcher';
import type { Pool } from './pool';
import { type FileResult, parseFileResult } from './tasks';

export interface Scanned extends FileResult {
  /** Of the file's bytes. */
  hash: string;
}

export interface Scan {
  /** An entry that is in neither map is no longer a file. */
  results: Map<Entry, Scanned>;
  skipped: Map<Entry, string>;
  stats: Stats;
}

export interface Scanner extends FileStore {
  ruleset: Ruleset;
  cache: Cache;
  cacheSeed(scope: Scope): bigint;
  pool: Pool;
  host: Pick<Embedder, 'onProgress'>;
  warn(text: string): void;
  signal?: AbortSignal;
  /** The FileResult of this content as JSON, if a shard has it. It may throw to forbid a scan. */
  recall?(this: void, path: string, hash: string): string | undefined;
}

export interface ScanHooks {
  /** Whether the entry is an earlier version of its file. Nobody can mend that, so its notices give no warning. */
  isPast?(entry: Entry): boolean;
  /** Takes the place of the host's. */
  onProgress?(done: number, total: number): void;
}

/** A cache key is the hash of the rules and the path, XOR that of the content or of a stamp that stands for it. */
interface Miss extends ReadRequest {
  key: bigint;
}

/** A cached value is the content's hash in hex, and then the FileResult. */
const HASH_LENGTH = 16;

function ownStamp(entry: Entry): bigint | undefined {
  if (entry.onDisk) return entry.diskStat?.stamp;
  return entry.blob === undefined ? undefined : BigInt(`0x${entry.blob.slice(0, HASH_LENGTH)}`);
}

/** Applies the file rules to entries. A path's content is scanned once under the same rules, wherever it is met. */
export async function scan(scanner: Scanner, entries: Entry[], hooks: ScanHooks = {}): Promise<Scan> {
  const { root, ruleset, cache, pool, recall } = scanner;
  const { onProgress = scanner.host.onProgress } = hooks;
  const done: Scan = { results: new Map(), skipped: new Map(), stats: { files: 0, scanned: 0, cached: 0 } };
  const noticed: [string, Notice[]][] = [];
  const settle = (entry: Entry, hash: string, json: string, how: 'scanned' | 'cached'): Scanned => {
    const { matches, notices, isUncacheable } = parseFileResult(json);
    const scanned = { hash, matches, notices, isUncacheable };
    done.results.set(entry, scanned);
    if (notices && !hooks.isPast?.(entry)) noticed.push([entry.path, notices]);
    done.stats[how]++;
    done.stats.files++;
    onProgress?.(done.stats.files, entries.length);
    return scanned;
  };

  // Git has just looked at the files, so its stats spare a second look at most of them.
  const byStamp = (entry: Entry, key: bigint): string | undefined => {
    const { trustedStat } = entry;
    const known = trustedStat && cache.get(key ^ stampOf(trustedStat));
    if (known) return known;
    if (entry.onDisk) statEntry(root, entry);
    const stamp = ownStamp(entry);
    return stamp === undefined ? undefined : cache.get(key ^ stamp);
  };

  const misses: Miss[] = [];
  for (const entry of entries) {
    const scope = ruleset.scopeOf(entry.path);
    const key = hashToBigInt(entry.path, scanner.cacheSeed(scope));
    const value = entry.onDisk && cache.isEmpty ? undefined : byStamp(entry, key);
    if (value) settle(entry, value.slice(0, HASH_LENGTH), value.slice(HASH_LENGTH), 'cached');
    else misses.push({ entry, maxBytes: scope.limits.maxFileBytes, key });
  }

  const batcher = new Batcher(pool, 'file', misses.length);
  const take = ({ entry, key }: Miss, content: Buffer): void => {
    const stamp = ownStamp(entry);
    const contentHash = hashBytesToBigInt(content);
    const contentKey = key ^ contentHash;
    const hash = contentHash.toString(16).padStart(HASH_LENGTH, '0');
    const keep = (json: string, how: 'scanned' | 'cached'): void => {
      if (settle(entry, hash, json, how).isUncacheable) return void (pool.isOutdated = true);
      const value = hash + json;
      if (how === 'scanned' && !entry.isUnsaved) cache.set(contentKey, value);
      if (stamp !== undefined) cache.set(key ^ stamp, value);
    };
    const known = cache.get(contentKey)?.slice(HASH_LENGTH) ?? recall?.(entry.path, hash);
    if (known !== undefined) keep(known, 'cached');
    else batcher.add(entry.path, content, (json) => keep(json, 'scanned'));
  };
  for await (const group of readEntries(scanner, misses, { reusesMemory: true })) {
    scanner.signal?.throwIfAborted();
    for (const [miss, content] of group) {
      if (Buffer.isBuffer(content)) take(miss, content);
      else if (content) done.skipped.set(miss.entry, content.skipped);
    }
    await batcher.flow();
  }
  await batcher.finish();
  describeNotices(noticed, ruleset).forEach(scanner.warn);
  return done;
}
