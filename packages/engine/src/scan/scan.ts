import type { Stats as FileStats } from 'node:fs';
import { type Stats, hashBytes } from '@nx-debt/core';
import { type Reading, readEntries, statFile } from '../source/read-entries';
import type { Entry } from '../source/source';
import type { Workspace } from '../workspace/workspace';
import { Batcher } from './batcher';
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

const HASH_LENGTH = 16;

/**
 * Stands for the content of a file on disk. ctime cannot be set back, as mtime can. A file as new as the stamp
 * could change again within the same tick of the file system's clock, so it gets none.
 */
function stampOf({ size, mtimeMs, ctimeMs, ino }: FileStats, now: number): string | undefined {
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 50;
  return ctimeMs < now - tickMs ? `${size} ${mtimeMs} ${ctimeMs} ${ino}` : undefined;
}

/** Applies the file rules to entries. A path's content is scanned once under the same rules, wherever it is met. */
export async function scan(workspace: Workspace, entries: Entry[], hooks: ScanHooks = {}): Promise<Scan> {
  const { root, ruleset, cache, pool } = workspace;
  const { results, skipped, stats }: Scan = {
    results: new Map(),
    skipped: new Map(),
    stats: { files: 0, scanned: 0, cached: 0 },
  };
  const { recall, onProgress = workspace.host.onProgress } = hooks;
  const warnings: string[] = [];
  const settle = (entry: Entry, value: string, how: 'scanned' | 'cached'): void => {
    const { matches, warning } = parseOutcome(value.slice(HASH_LENGTH));
    results.set(entry, { hash: value.slice(0, HASH_LENGTH), matches, warning });
    if (warning) warnings.push(warning);
    stats[how]++;
    stats.files++;
    onProgress?.(stats.files, entries.length);
  };

  const now = Date.now();
  const unknown: (Reading & { key: string; stamp?: string })[] = [];
  for (const entry of entries) {
    const scope = ruleset.scopeOf(entry.path);
    const key = `${workspace.cacheKey(scope)}\0${entry.path}\0`;
    const fileStats = entry.onDisk && !entry.bytes ? statFile(root, entry.path) : undefined;
    const stamp = entry.onDisk ? fileStats && stampOf(fileStats, now) : entry.blob;
    const value = stamp && cache.get(key + stamp);
    if (value) settle(entry, value, 'cached');
    else unknown.push({ entry, maxBytes: scope.limits.maxFileBytes, stats: fileStats, key, stamp });
  }

  const batcher = new Batcher(pool, 'file');
  for await (const group of readEntries(workspace, unknown)) {
    for (const [{ entry, key, stamp }, content] of group) {
      if (!Buffer.isBuffer(content)) {
        if (content) skipped.set(entry, content.skipped);
        continue;
      }
      const hash = hashBytes(content);
      const keep = (value: string, how: 'scanned' | 'cached'): void => {
        if (stamp) cache.set(key + stamp, value);
        settle(entry, value, how);
      };
      const known = cache.get(key + hash);
      const recalled = known === undefined ? recall?.(entry.path, hash) : undefined;
      const done = (json: string): void => {
        cache.set(key + hash, hash + json);
        keep(hash + json, 'scanned');
      };
      if (known !== undefined || recalled !== undefined) keep(known ?? hash + recalled, 'cached');
      else batcher.add({ path: entry.path, bytes: content, done });
    }
    await batcher.breathe();
  }
  await batcher.finish();
  warnings.sort().forEach(workspace.warn);
  return { results, skipped, stats };
}
