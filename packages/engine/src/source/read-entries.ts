import { type Stats, closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { DebtError, decode, messageOf } from '@nx-debt/core';
import { readBlobs } from '../git/read-blobs';
import type { Repository } from '../git/repository';
import { codeOf, isMissing } from '../system-error';
import type { Entry } from './source';

/** A file's bytes; or why it is skipped; or undefined if it is no longer a regular file. */
export type Content = Buffer | { skipped: string } | undefined;

export interface Reading {
  entry: Entry;
  maxBytes: number;
  /** Saves a second look at a file on disk. */
  stats?: Stats;
}

export interface Place {
  root: string;
  repository?: Repository;
}

const DISK_READS_AT_ONCE = 64;
const DISK_BYTES_AT_ONCE = 4 * 1024 * 1024;

const tooLarge = (size: number, maxBytes: number): Content => ({
  skipped: `its ${size} bytes are over limits.maxFileBytes (${maxBytes})`,
});

/** Undefined unless the path is a regular file. */
export function statFile(root: string, path: string): Stats | undefined {
  try {
    const stats = lstatSync(`${root}/${path}`);
    return stats.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

/** Reads to the end, also if the file has grown since its size was taken. */
function readWhole(file: string, size: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    let bytes = Buffer.allocUnsafe(size + 1);
    for (let length = 0; ;) {
      const read = readSync(descriptor, bytes, length, bytes.length - length, length);
      length += read;
      if (read === 0 || length === size) return bytes.subarray(0, length);
      if (length === bytes.length) bytes = Buffer.concat([bytes], length * 2);
    }
  } finally {
    closeSync(descriptor);
  }
}

function readFromDisk(root: string, { entry: { path }, maxBytes, stats }: Reading): Content {
  try {
    stats ??= lstatSync(`${root}/${path}`);
    if (!stats.isFile()) return undefined;
    return stats.size > maxBytes ? tooLarge(stats.size, maxBytes) : readWhole(`${root}/${path}`, stats.size);
  } catch (error) {
    if (isMissing(error)) return path.includes('\ufffd') ? { skipped: 'its name is not UTF-8' } : undefined;
    // These are faults of the machine, not of the file, and skipping would lower the score by chance.
    if (codeOf(error) === 'EMFILE' || codeOf(error) === 'ENFILE') {
      throw new DebtError(
        `Cannot read ${path}: too many files are open. Raise the limit with \`ulimit -n\`.`,
      );
    }
    return { skipped: `it cannot be read (${codeOf(error) ?? messageOf(error)})` };
  }
}

/** Yields the contents a few at a time, so that memory holds no more than the caller keeps. */
export async function* readEntries<T extends Reading>(
  { root, repository }: Place,
  readings: T[],
): AsyncGenerator<[T, Content][]> {
  const inGit: T[] = [];
  let group: [T, Content][] = [];
  let size = 0;
  for (const reading of readings) {
    const { entry, maxBytes } = reading;
    if (!entry.bytes && !entry.onDisk) {
      inGit.push(reading);
      continue;
    }
    const content = entry.bytes ?? readFromDisk(root, reading);
    const length = Buffer.isBuffer(content) ? content.length : 0;
    group.push([reading, length > maxBytes ? tooLarge(length, maxBytes) : content]);
    size += length;
    if (group.length < DISK_READS_AT_ONCE && size < DISK_BYTES_AT_ONCE) continue;
    yield group;
    [group, size] = [[], 0];
  }
  yield group;

  if (!repository) return;
  let next = 0;
  for await (const blobs of readBlobs(
    repository,
    inGit.map(({ entry, maxBytes }) => ({ id: entry.blob ?? '', maxBytes })),
  )) {
    yield blobs.map((blob) => {
      const reading = inGit[next++] as T;
      const { path, blob: id } = reading.entry;
      if (blob === undefined) {
        throw new DebtError(
          `This clone lacks the content of ${path} (blob ${id}). Fetch it, or clone the repository in full.`,
        );
      }
      return [reading, typeof blob === 'number' ? tooLarge(blob, reading.maxBytes) : blob];
    });
  }
}

/** The decoded text of each entry that has one. */
export async function readTexts(place: Place, entries: Entry[]): Promise<Map<Entry, string>> {
  const texts = new Map<Entry, string>();
  for await (const group of readEntries(
    place,
    entries.map((entry) => ({ entry, maxBytes: Infinity })),
  )) {
    for (const [{ entry }, content] of group)
      if (Buffer.isBuffer(content)) texts.set(entry, decode(content) ?? '');
  }
  return texts;
}
