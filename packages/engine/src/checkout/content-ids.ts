import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Cache } from '../cache';
import { stampOf, statEntry } from '../git/stat-entry';
import { type FileStore, readEntries } from '../git/read-entries';
import type { Repository } from '../git/repository';
import type { Entry } from '../git/source';
import { gitFields } from '../git/stream-git';

/** Git's own id, so that a file keeps it when it is committed. */
const blobId = (bytes: Buffer): string =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

/** A larger file is read piece by piece. */
const MAX_WHOLE_BYTES = 4 * 2 ** 20;

async function streamedId(file: string): Promise<string> {
  const hash = createHash('sha1').update(`blob ${statSync(file).size}\0`);
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** The id of a file on disk is that of its bytes, which may have other line ends than its blob. It is read only once. */
export async function contentIds(
  place: FileStore & { cache: Cache },
  entries: Iterable<Entry>,
): Promise<Map<string, string>> {
  const { root, cache } = place;
  const ids = new Map<string, string>();
  // This key also holds in another checkout.
  const blobKey = ({ blob, trustedStat }: Entry): string | undefined =>
    trustedStat && `id ${blob} ${trustedStat.size}`;
  const keyOf = (entry: Entry): string | undefined => {
    const { path, diskStat: { stamp } = {}, trustedStat } = entry;
    if (!stamp) return undefined;
    return trustedStat && stampOf(trustedStat) === stamp ? blobKey(entry) : `id ${stamp} ${path}`;
  };
  const lookUp = (key?: string): string | undefined => key && cache.get(key);
  const unknown: Entry[] = [];
  for (const entry of entries) {
    const { path, bytes, onDisk } = entry;
    const id = bytes
      ? blobId(bytes)
      : onDisk
        ? (lookUp(blobKey(entry)) ?? lookUp(statEntry(root, entry) && keyOf(entry)))
        : entry.blob;
    if (id === undefined) unknown.push(entry);
    else ids.set(path, id);
  }
  const readings = unknown.map((entry) => ({ entry, maxBytes: MAX_WHOLE_BYTES }));
  for await (const group of readEntries(place, readings, { reusesMemory: true })) {
    for (const [{ entry }, content] of group) {
      if (!content) continue;
      const key = keyOf(entry);
      const id = Buffer.isBuffer(content)
        ? blobId(content)
        : await streamedId(join(root, entry.path)).catch(() => content.skipped);
      ids.set(entry.path, id);
      if (key) cache.set(key, id);
    }
  }
  return ids;
}

export async function lineEndSettings(repository?: Repository): Promise<string> {
  const all = repository ? await gitFields(repository, ['config', '-z', '--list']) : [];
  return all.filter((it) => /^core\.(autocrlf|eol)\b/.test(it)).join();
}
