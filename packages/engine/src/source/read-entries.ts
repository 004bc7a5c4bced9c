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
  /** Of a file on disk that has been looked at already. */
  size?: number;
}

export interface Place {
  root: string;
  repository?: Repository;
}

const GROUP_FILES = 32;
const GROUP_BYTES = 256 * 1024;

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

/** Reads to the end, also if the file has grown since its size was taken. Uses `room` if that is enough. */
function readWhole(file: string, size: number, room?: Buffer): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    let bytes = room && room.length > size ? room : Buffer.allocUnsafe(size + 1);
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

function readFromDisk(root: string, { entry: { path }, maxBytes, size }: Reading, room?: Buffer): Content {
  try {
    const stats = size === undefined ? lstatSync(`${root}/${path}`) : undefined;
    if (stats?.isFile() === false) return undefined;
    size ??= stats?.size ?? 0;
    return size > maxBytes ? tooLarge(size, maxBytes) : readWhole(`${root}/${path}`, size, room);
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

/**
 * Yields the contents a few at a time, so that memory holds no more than the caller keeps.
 * With `reusesMemory`, a group's bytes are overwritten by the next.
 */
export async function* readEntries<T extends Reading>(
  { root, repository }: Place,
  readings: T[],
  { reusesMemory = false } = {},
): AsyncGenerator<[T, Content][]> {
  const memory = reusesMemory ? Buffer.allocUnsafeSlow(GROUP_BYTES) : undefined;
  const inGit: T[] = [];
  let group: [T, Content][] = [];
  let size = 0;
  for (const reading of readings) {
    const { entry, maxBytes } = reading;
    if (!entry.bytes && !entry.onDisk) {
      inGit.push(reading);
      continue;
    }
    const content = entry.bytes ?? readFromDisk(root, reading, memory?.subarray(size));
    const length = Buffer.isBuffer(content) ? content.length : 0;
    group.push([reading, length > maxBytes ? tooLarge(length, maxBytes) : content]);
    size += length;
    if (group.length < GROUP_FILES && size < GROUP_BYTES) continue;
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
