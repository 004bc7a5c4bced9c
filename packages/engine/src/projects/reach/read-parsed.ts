import { decode } from '@nx-debt/core';
import type { Cache } from '../../cache';
import type { Tree } from '../../checkout/tree';
import { type FileStore, readEntries } from '../../git/read-entries';
import type { Entry } from '../../git/source';

/** The two sides of a change share most files. */
const inMemory = new WeakMap<object, Map<string, unknown>>();

/** What `parse` makes of each file. A content is parsed once for its `kindOf` file, wherever it is met. */
export async function readParsed<T>(
  place: FileStore & { cache: Cache },
  tree: Tree,
  entries: Entry[],
  { kindOf, parse }: { kindOf(path: string): string; parse(path: string, text: string): T },
): Promise<Map<Entry, T>> {
  const known = inMemory.get(place) ?? new Map<string, unknown>();
  inMemory.set(place, known);
  const ids = await tree.idsOf(entries);
  const parsed = new Map<Entry, T>();
  const unread = entries.flatMap((entry) => {
    const key = `parsed ${kindOf(entry.path)} ${ids.get(entry.path)}`;
    const json = known.has(key) ? undefined : place.cache.get(key);
    if (json) known.set(key, JSON.parse(json));
    if (!known.has(key)) return { entry, key, maxBytes: Infinity };
    parsed.set(entry, known.get(key) as T);
    return [];
  });
  for await (const group of readEntries(place, unread, { reusesMemory: true })) {
    for (const [{ entry, key }, bytes] of group) {
      const value = parse(entry.path, (Buffer.isBuffer(bytes) && decode(bytes)) || '');
      parsed.set(entry, value);
      if (!tree.isAsListed(entry)) continue;
      known.set(key, value);
      if (!entry.isUnsaved) place.cache.set(key, JSON.stringify(value));
    }
  }
  return parsed;
}
