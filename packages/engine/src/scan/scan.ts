import type { Stats as FileStats } from 'node:fs';
import { type Stats, hashBytesToBigInt, hashToBigInt } from '@nx-debt/core';
import { type Reading, readEntries, statFile } from '../source/read-entries';
import type { Entry } from '../source/source';
import type { Workspace } from '../workspace/workspace';
import { Batcher } from './batcher';
import { localScan } from './local-scan';
import { type Outcome, parseOutcome } from './tasks';

export interface Scanned extends Outcome {
  /** Of the file's bytes. */
  hash: string;
}

export interface Scan {
  /** An entry that is in neither map is no longer a file. */
  results: Map<Entry, Scanned>;
  skipped: Map<Entry, string>;
  stats: Stats;
}

export interface ScanHooks {
  /** The Outcome of this content as JSON, if something other than the cache knows it. It may throw to forbid a scan. */
  recall?(path: string, hash: string): string | undefined;
  /** Takes the place of the host's. */
  onProgress?(done: number, total: number): void;
}

/** A cache key is the hash of the rules and the path, XOR that of the content or of a stamp that stands for it. */
interface Miss extends Reading {
  key: bigint;
  stamp?: bigint;
}

/** A cached value is the content's hash in hex, and then the Outcome. */
const HASH_LENGTH = 16;

const stampFields = new Float64Array(4);
const stampBytes = new Uint8Array(stampFields.buffer);

/**
 * ctime cannot be set back, as mtime can. A file as new as its stamp could change again within the same tick
 * of the file system's clock, so it gets none.
 */
function stampOf({ size, mtimeMs, ctimeMs, ino }: FileStats, now: number): bigint | undefined {
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 50;
  if (ctimeMs >= now - tickMs) return undefined;
  stampFields.set([size, mtimeMs, ctimeMs, ino]);
  return hashBytesToBigInt(stampBytes, 1n);
}

/** Applies the file rules to entries. A path's content is scanned once under the same rules, wherever it is met. */
export async function scan(workspace: Workspace, entries: Entry[], hooks: ScanHooks = {}): Promise<Scan> {
  const { root, ruleset, cache, pool } = workspace;
  const { recall, onProgress = workspace.host.onProgress } = hooks;
  const done: Scan = { results: new Map(), skipped: new Map(), stats: { files: 0, scanned: 0, cached: 0 } };
  const warnings: string[] = [];
  const settle = (entry: Entry, hash: string, json: string, how: 'scanned' | 'cached'): void => {
    const { matches, warning } = parseOutcome(json);
    done.results.set(entry, { hash, matches, warning });
    if (warning) warnings.push(warning);
    done.stats[how]++;
    done.stats.files++;
    onProgress?.(done.stats.files, entries.length);
  };

  const now = Date.now();
  const misses: Miss[] = [];
  for (const entry of entries) {
    const scope = ruleset.scopeOf(entry.path);
    const key = hashToBigInt(entry.path, workspace.cacheSeed(scope));
    const stats = entry.onDisk ? statFile(root, entry.path) : undefined;
    const stamp = entry.onDisk
      ? stats && stampOf(stats, now)
      : entry.blob
        ? BigInt(`0x${entry.blob.slice(0, HASH_LENGTH)}`)
        : undefined;
    const value = stamp === undefined ? undefined : cache.get(key ^ stamp);
    if (value) settle(entry, value.slice(0, HASH_LENGTH), value.slice(HASH_LENGTH), 'cached');
    else misses.push({ entry, maxBytes: scope.limits.maxFileBytes, size: stats?.size, key, stamp });
  }

  const batcher = new Batcher(
    pool,
    'file',
    misses.length,
    workspace.isSelfContained ? localScan(ruleset) : undefined,
  );
  const take = ({ entry, key, stamp }: Miss, content: Buffer): void => {
    const contentHash = hashBytesToBigInt(content);
    const hash = contentHash.toString(16).padStart(HASH_LENGTH, '0');
    const keep = (json: string, how: 'scanned' | 'cached'): void => {
      const value = hash + json;
      if (how === 'scanned') cache.set(key ^ contentHash, value);
      if (stamp !== undefined) cache.set(key ^ stamp, value);
      settle(entry, hash, json, how);
    };
    const known = cache.get(key ^ contentHash)?.slice(HASH_LENGTH) ?? recall?.(entry.path, hash);
    if (known !== undefined) keep(known, 'cached');
    else batcher.add(entry.path, content, (json) => keep(json, 'scanned'));
  };
  for await (const group of readEntries(workspace, misses, { reusesMemory: true })) {
    for (const [miss, content] of group) {
      if (Buffer.isBuffer(content)) take(miss, content);
      else if (content) done.skipped.set(miss.entry, content.skipped);
    }
    await batcher.flow();
  }
  await batcher.finish();
  warnings.sort().forEach(workspace.warn);
  return done;
}
