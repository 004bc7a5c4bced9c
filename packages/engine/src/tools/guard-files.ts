import { type Stats, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '@nx-debt/core';
import { readEntries } from '../git/read-entries';
import type { Entry } from '../git/source';
import { stampOf } from '../git/stat-entry';
import type { Tree } from '../checkout/tree';
import type { JobContext } from './job';

/** Of the edited files, so much is kept in memory. The others are not guarded. */
const MAX_KEPT = { file: 2 ** 20, all: 64 * 2 ** 20 };

function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** Git may have written a blob with other line ends. */
const isSame = (before: Buffer, now?: Buffer): boolean =>
  now !== undefined && (before.equals(now) || (decode(before) ?? false) === decode(now));

/**
 * Looks at a tree's files in `checkout`. Returns a function that gives those whose content has changed since, as they were.
 * An untracked file is left out, since it may be the tool's own report.
 */
export function guardFiles(context: JobContext, tree: Tree, checkout: string): () => Promise<Entry[]> {
  const statOf = (path: string): Stats | undefined => attempt(() => lstatSync(join(checkout, path)));
  const bytesOf = (path: string): Buffer | undefined => attempt(() => readFileSync(join(checkout, path)));
  const seen = new Map<Entry, bigint>();
  let room = MAX_KEPT.all;
  for (const { path, blob, bytes, isUntracked } of tree.files.values()) {
    const stat = isUntracked ? undefined : statOf(path);
    if (!stat?.isFile()) continue;
    const fits = !blob && stat.size <= Math.min(MAX_KEPT.file, room);
    const kept = bytes ?? (fits ? bytesOf(path) : undefined);
    if (fits) room -= stat.size;
    if (kept || blob) seen.set(kept ? { path, bytes: kept } : { path, blob }, stampOf(stat));
  }
  return async () => {
    const touched = [...seen].flatMap(([entry, stamp]) => {
      const stat = statOf(entry.path);
      return stat && stampOf(stat) === stamp ? [] : { entry, maxBytes: Infinity };
    });
    const changed: Entry[] = [];
    for await (const files of readEntries(context, touched))
      for (const [{ entry }, before] of files)
        if (Buffer.isBuffer(before) && !isSame(before, bytesOf(entry.path))) changed.push(entry);
    return changed;
  };
}
