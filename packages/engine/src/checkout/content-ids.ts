import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Cache } from '../cache';
import { statEntry } from '../git/stat-entry';
import { type FileStore, readEntries } from '../git/read-entries';
import type { Entry } from '../git/source';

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

/** An id for the content of each entry that is a file. A file on disk is read once for as long as its stamp holds. */
export async function contentIds(
  place: FileStore & { cache: Cache },
  entries: Iterable<Entry>,
): Promise<Map<string, string>> {
  const { root, cache } = place;
  const ids = new Map<string, string>();
  const keyOf = ({ path, diskStat }: Entry): string | undefined =>
    diskStat?.stamp ? `id ${diskStat.stamp} ${path}` : undefined;
  const unknown: Entry[] = [];
  for (const entry of entries) {
    const { path, bytes, onDisk } = entry;
    let id = bytes ? blobId(bytes) : !onDisk || entry.trustedStat ? entry.blob : undefined;
    const key = id === undefined && statEntry(root, entry) && keyOf(entry);
    if (key) id = cache.get(key);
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
