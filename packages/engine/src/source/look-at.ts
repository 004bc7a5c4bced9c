import { type Stats, lstatSync } from 'node:fs';
import { hashBytesToBigInt } from '@nx-debt/core';
import type { Entry, Look } from './source';

const fields = new Float64Array(4);
const fieldBytes = new Uint8Array(fields.buffer);

/**
 * ctime cannot be set back, as mtime can. A file as new as its stamp could change again within the same tick
 * of the file system's clock, so it gets none.
 */
export function toLook({ size, mtimeMs, ctimeMs, ino }: Stats): Look {
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 50;
  fields[0] = size;
  fields[1] = mtimeMs;
  fields[2] = ctimeMs;
  fields[3] = ino;
  return {
    size,
    ctimeMs,
    stamp: ctimeMs < Date.now() - tickMs ? hashBytesToBigInt(fieldBytes, 1n) : undefined,
  };
}

/** Undefined unless the path is a regular file. A run looks at each entry once. */
export function lookAt(root: string, entry: Entry): Look | undefined {
  if (entry.look) return entry.look;
  try {
    const stats = lstatSync(`${root}/${entry.path}`);
    return stats.isFile() ? (entry.look = toLook(stats)) : undefined;
  } catch {
    return undefined;
  }
}
