import {
  type Notice,
  type Ruleset,
  type Scope,
  type Stats,
  describeNotices,
  hashBytes,
  hashToBigInt,
  readsTextAt,
} from '@nx-debt/core';
import type { Cache } from '../cache';
import type { Embedder } from '../options';
import { statEntry, stampOf } from '../git/stat-entry';
import { type FileStore, type ReadRequest, readEntries } from '../git/read-entries';
import type { Entry } from '../git/source';
import { Batcher } from './batcher';
import type { Pool } from './pool';
import { type FileResult, parseFileResult, toJson } from './tasks';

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
  /** Its only purpose is to see whether a rule reads other files, so it may give no matches. */
  isTrial?: boolean;
}

/** Ends a call in which file rules turn out to read other files. The analyzer makes them tree rules, and calls again. */
export class ReadersFound extends Error {
  constructor(readonly ids: string[]) {
    super(`These rules read other files: ${ids.join(', ')}.`);
  }
}

/** A cache key is the hash of the rules and the path, XOR that of the content or of a stamp that stands for it. */
interface Miss extends ReadRequest {
  key: bigint;
}

/** A cached value is the content's hash in hex, and then the FileResult. */
const HASH_LENGTH = 16;

/** Of a result that cannot be cached, a trial keeps only that no rule read a file, under the key XOR this. */
const TRIED = 1n;
const TRIED_RESULT = toJson({ matches: [], isUncacheable: true });

function ownStamp(entry: Entry): bigint | undefined {
  if (entry.onDisk) return entry.diskStat?.stamp;
  return entry.blob === undefined || entry.isConverted
    ? undefined
    : BigInt(`0x${entry.blob.slice(0, HASH_LENGTH)}`);
}

/** Applies the file rules to entries. A path's content is scanned once under the same rules, wherever it is met. */
export async function scan(scanner: Scanner, entries: Entry[], hooks: ScanHooks = {}): Promise<Scan> {
  const { root, ruleset, cache, pool, recall } = scanner;
  const { onProgress = scanner.host.onProgress, isTrial } = hooks;
  const done: Scan = { results: new Map(), skipped: new Map(), stats: { files: 0, scanned: 0, cached: 0 } };
  const noticed: [string, Notice[]][] = [];
  const settle = (entry: Entry, hash: string, result: FileResult, how: 'scanned' | 'cached'): void => {
    const { matches, notices, isUncacheable, readers } = result;
    if (readers) throw new ReadersFound(readers);
    done.results.set(entry, { hash, matches, notices, isUncacheable });
    if (notices && !hooks.isPast?.(entry)) noticed.push([entry.path, notices]);
    done.stats[how]++;
    done.stats.files++;
    onProgress?.(done.stats.files, entries.length);
  };
  const lookUp = (key: bigint): string | undefined =>
    cache.get(key) ?? (isTrial ? cache.get(key ^ TRIED) : undefined);

  const keep = (entry: Entry, key: bigint, hash: string, json: string, how: 'scanned' | 'cached'): void => {
    const result = parseFileResult(json);
    const stamp = ownStamp(entry);
    const store = (mark: bigint, value: string): void => {
      if (how === 'scanned' && !entry.isUnsaved) cache.set(key ^ BigInt(`0x${hash}`) ^ mark, value);
      if (stamp !== undefined) cache.set(key ^ stamp ^ mark, value);
    };
    if (!result.isUncacheable) store(0n, hash + json);
    else if (isTrial) store(TRIED, hash + TRIED_RESULT);
    if (result.isUncacheable && how === 'scanned') pool.isOutdated = true;
    settle(entry, hash, result, how);
  };

  // Git has just looked at the files, so its stats spare a second look at most of them.
  const byStamp = (entry: Entry, key: bigint): string | undefined => {
    const { trustedStat } = entry;
    const known = trustedStat && lookUp(key ^ stampOf(trustedStat));
    if (known) return known;
    if (entry.onDisk) statEntry(root, entry);
    const stamp = ownStamp(entry);
    return stamp === undefined ? undefined : lookUp(key ^ stamp);
  };

  const keyOf = ({ path }: Entry): bigint => hashToBigInt(path, scanner.cacheSeed(ruleset.scopeOf(path)));

  // A new edit will most likely need the host, which can start while the other files are looked up.
  const isNewEdit = (entry: Entry): boolean =>
    entry.isEdited === true && !byStamp(entry, keyOf(entry)) && ownStamp(entry) !== undefined;
  if (!recall && entries.some(isNewEdit)) pool.start();

  const limitOf = ({ path }: Entry): number => ruleset.scopeOf(path).limits.maxFileBytes;
  const misses: Miss[] = [];
  const unseen: Entry[] = [];
  for (const entry of entries) {
    const isCold = entry.onDisk && cache.isEmpty;
    // Where no result can be known by its content, this process need not read that.
    if (isCold && !recall && !entry.diskStat && !entry.bytes && (entry.size ?? Infinity) <= limitOf(entry)) {
      unseen.push(entry);
      continue;
    }
    const key = keyOf(entry);
    const value = isCold ? undefined : byStamp(entry, key);
    if (value)
      settle(entry, value.slice(0, HASH_LENGTH), parseFileResult(value.slice(HASH_LENGTH)), 'cached');
    else misses.push({ entry, maxBytes: limitOf(entry), key });
  }

  const batcher = new Batcher(pool, 'file', misses.length + unseen.length);
  const left = await batcher.scanOnDisk(root, unseen, (entry, result) =>
    keep(entry, keyOf(entry), result.slice(0, HASH_LENGTH), result.slice(HASH_LENGTH), 'scanned'),
  );
  for (const entry of left) misses.push({ entry, maxBytes: limitOf(entry), key: keyOf(entry) });
  const take = ({ entry, key }: Miss, content: Buffer): void => {
    const hash = hashBytes(content);
    const known = lookUp(key ^ BigInt(`0x${hash}`))?.slice(HASH_LENGTH) ?? recall?.(entry.path, hash);
    if (known !== undefined) keep(entry, key, hash, known, 'cached');
    else batcher.add(entry.path, content, (json) => keep(entry, key, hash, json, 'scanned'));
  };
  const needsText = (path: string): boolean => readsTextAt(ruleset, path);
  for await (const group of readEntries(scanner, misses, { reusesMemory: true, needsText })) {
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
