import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type { DiskResults, DiskTask } from '../tasks';

export type ReadTask = DiskTask & Pick<DiskResults, 'stats'> & { bytes: Uint8Array };

/** Undefined unless each is a regular file of the expected size. The caller then reads them, and explains what is wrong. */
export function readBatch(task: DiskTask): ReadTask | undefined {
  const { root, paths, ends } = task;
  const bytes = Buffer.allocUnsafeSlow(ends.at(-1) ?? 0);
  const stats = new Float64Array(paths.length * 4);
  const read = (path: string, index: number): boolean => {
    const start = ends[index - 1] ?? 0;
    const size = (ends[index] as number) - start;
    const file = openSync(
      `${root}/${path}`,
      constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK,
    );
    try {
      const stat = fstatSync(file);
      stats.set([stat.size, stat.mtimeMs, stat.ctimeMs, stat.ino], index * 4);
      return stat.isFile() && stat.size === size && readSync(file, bytes, start, size, 0) === size;
    } finally {
      closeSync(file);
    }
  };
  try {
    return paths.every(read) ? { ...task, bytes, stats } : undefined;
  } catch {
    return undefined;
  }
}
