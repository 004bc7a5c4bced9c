import { lstatSync } from 'node:fs';
import { hashBytesToBigInt } from '@nx-debt/core';
import type { FileStat } from './read-index';
import type { Entry, DiskStat } from './source';

const fields = new Float64Array(4);
const fieldBytes = new Uint8Array(fields.buffer);

/** Git's index keeps 32 bits of the inode. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: FileStat): bigint {
  fields[0] = size;
  fields[1] = mtimeMs;
  fields[2] = ctimeMs;
  fields[3] = ino >>> 0;
  return hashBytesToBigInt(fieldBytes, 1n);
}

/**
 * ctime cannot be set back, as mtime can. A file as new as its stamp could change again within the same tick
 * of the file system's clock, so it gets none. `now` is no later than the reading of the file.
 */
export function toDiskStat(stat: FileStat, now = Date.now()): DiskStat {
  const { ctimeMs } = stat;
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 50;
  return { ctimeMs, stamp: ctimeMs < now - tickMs ? stampOf(stat) : undefined };
}

/** Undefined unless the path is a regular file. A run looks at each entry once. */
export function statEntry(root: string, entry: Entry): DiskStat | undefined {
  if (entry.diskStat) return entry.diskStat;
  try {
    const stats = lstatSync(`${root}/${entry.path}`);
    return stats.isFile() ? (entry.diskStat = toDiskStat(stats)) : undefined;
  } catch {
    return undefined;
  }
}
