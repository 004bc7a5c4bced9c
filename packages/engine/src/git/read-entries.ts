import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { DebtError, type PathTest, decode, groupBy, messageOf } from '@nx-debt/core';
import { readText } from '../files';
import { findConverted } from './attributes';
import type { ConvertedFiles } from './converted-files.lazy';
import { readBlobs } from './read-blobs';
import type { Repository } from './repository';
import { codeOf, isMissing } from '../system-error';
import { statEntry, toDiskStat } from './stat-entry';
import type { Entry } from './source';

/** A file's bytes; or why it is skipped; or undefined if it is no longer a regular file. */
export type Content = Buffer | { skipped: string } | undefined;

export interface ReadRequest {
  entry: Entry;
  maxBytes: number;
}

interface ReadOptions {
  /** A group's bytes are overwritten by the next. */
  reusesMemory?: boolean;
  /** The files that may be downloaded from Git LFS. The others count as binary. Without it, each is its pointer. */
  needsText?: PathTest;
}

export interface FileStore {
  root: string;
  repository?: Repository;
}

const UNREADABLE = ['EACCES', 'EPERM', 'EBUSY', 'ENXIO', 'ENAMETOOLONG'];
const GROUP_FILES = 32;
const GROUP_BYTES = 256 * 1024;

const tooLarge = (size: number, maxBytes: number): Content => ({
  skipped: `its ${size} bytes are over limits.maxFileBytes (${maxBytes})`,
});

/** Neither follows a link nor waits for a pipe. Windows has no such flags, so there a file is looked at first. */
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** Reads to the end, also if the file has grown since its size was taken. Uses `room` if that is enough. */
function readWhole(descriptor: number, size: number, room?: Buffer): Buffer {
  let bytes = room && room.length > size ? room : Buffer.allocUnsafe(size + 1);
  for (let length = 0; ;) {
    const read = readSync(descriptor, bytes, length, bytes.length - length, length);
    length += read;
    if (read === 0 || length === size) return bytes.subarray(0, length);
    if (length === bytes.length) bytes = Buffer.concat([bytes], length * 2);
  }
}

/** Leaves the entry with the stat of the file that was read. */
function readFromDisk(root: string, { entry, maxBytes }: ReadRequest, room?: Buffer): Content {
  const { path } = entry;
  try {
    if (!constants.O_NOFOLLOW && !statEntry(root, entry)) return undefined;
    const descriptor = openSync(`${root}/${path}`, OPEN_FLAGS);
    try {
      const stats = fstatSync(descriptor);
      if (!stats.isFile()) return undefined;
      entry.diskStat = toDiskStat(stats);
      return stats.size > maxBytes ? tooLarge(stats.size, maxBytes) : readWhole(descriptor, stats.size, room);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (codeOf(error) === 'ELOOP') return undefined;
    if (isMissing(error)) return path.includes('\ufffd') ? { skipped: 'its name is not UTF-8' } : undefined;
    // Any other is a fault of the machine, not of the file, and skipping would lower the score by chance.
    if (!UNREADABLE.includes(codeOf(error) ?? ''))
      throw new DebtError(`Cannot read ${path}: ${messageOf(error)}`);
    return { skipped: `it cannot be read (${codeOf(error)})` };
  }
}

/** Each file as a checkout of its revision would give it. */
async function* readFromGit<T extends ReadRequest>(
  repository: Repository,
  readings: T[],
  needsText?: PathTest,
): AsyncGenerator<[T, Content][]> {
  const revisions = groupBy(
    readings.map(({ entry }) => entry),
    ({ attributes }) => attributes,
  );
  // The attributes come first in the same stream, which spares them a process.
  const ofAttributes = [...new Set([...revisions.keys()].flatMap((it) => it ?? []))]
    .filter(({ bytes, onDisk }) => !bytes && !onDisk)
    .map((entry) => ({ entry, maxBytes: Infinity }));
  const requests = [...ofAttributes, ...readings];
  const attributeBlobs = new Map<Entry, Buffer>();
  const textOf = (entry: Entry): string =>
    String(entry.bytes ?? attributeBlobs.get(entry) ?? readText(`${repository.root}/${entry.path}`) ?? '');
  const converted = new Map<Entry[], ConvertedFiles | undefined>();
  const contentOf = async ({ entry, maxBytes }: T, stored: Buffer): Promise<Buffer | number> => {
    const { path, attributes } = entry;
    if (!attributes) return stored;
    if (!converted.has(attributes)) {
      const texts = attributes.map((it): [string, string] => [it.path, textOf(it)]);
      converted.set(attributes, await findConverted(repository, texts, revisions.get(attributes) ?? []));
    }
    return converted.get(attributes)?.read(entry, stored, maxBytes, needsText?.(path)) ?? stored;
  };

  let next = 0;
  try {
    const wanted = requests.map(({ entry, maxBytes }) => ({ id: entry.blob ?? '', maxBytes }));
    for await (const blobs of readBlobs(repository, wanted)) {
      const group: [T, Content][] = [];
      for (const blob of blobs) {
        const request = requests[next++] as T;
        const { entry, maxBytes } = request;
        if (blob === undefined) {
          throw new DebtError(
            `This clone lacks the content of ${entry.path} (blob ${entry.blob}). Fetch it, or clone the repository in full.`,
          );
        }
        if (next <= ofAttributes.length) {
          attributeBlobs.set(entry, blob as Buffer);
          continue;
        }
        const content = typeof blob === 'number' ? blob : await contentOf(request, blob);
        const size = typeof content === 'number' ? content : content.length;
        group.push([request, size > maxBytes ? tooLarge(size, maxBytes) : (content as Buffer)]);
        // A small pointer can stand for a large file.
        if (entry.isConverted) yield group.splice(0);
      }
      yield group;
    }
  } finally {
    for (const files of converted.values()) files?.close();
  }
}

/**
 * Yields the contents a few at a time, so that memory holds no more than the caller keeps.
 */
export async function* readEntries<T extends ReadRequest>(
  { root, repository }: FileStore,
  readings: T[],
  { reusesMemory, needsText }: ReadOptions = {},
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

  if (repository && inGit.length > 0) yield* readFromGit(repository, inGit, needsText);
}

/** The decoded text of each entry that has one. */
export async function readTexts(place: FileStore, entries: Entry[]): Promise<Map<Entry, string>> {
  const texts = new Map<Entry, string>();
  for await (const group of readEntries(
    place,
    entries.map((entry) => ({ entry, maxBytes: Infinity })),
    { needsText: () => true },
  )) {
    for (const [{ entry }, content] of group)
      if (Buffer.isBuffer(content)) texts.set(entry, decode(content) ?? '');
  }
  return texts;
}
