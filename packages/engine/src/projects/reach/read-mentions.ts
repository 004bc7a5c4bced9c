import { decode, extensionOf, nameOf } from '@nx-debt/core';
import type { Cache } from '../../cache';
import { type FileStore, readEntries } from '../../git/read-entries';
import type { Entry } from '../../git/source';
import type { Tree } from '../../checkout/tree';
import { type References, canMention, mentionsIn } from './mentions';

/** A larger script is a bundle, which holds all that it uses. */
const MAX_BYTES = 4 * 2 ** 20;

/** What each file of a tree names. A content is read once, wherever it is met. */
export async function readMentions(
  place: FileStore & { cache: Cache },
  tree: Tree,
): Promise<Map<string, References>> {
  // Of what git ignores, generated types may be part of a program. Built scripts are not.
  const entries = [...(await tree.allFiles()).values()].filter(
    ({ path }) => canMention(path) && (tree.files.has(path) || /\.([cm]?tsx?|json)$/.test(path)),
  );
  const ids = await tree.idsOf(entries);
  const keyOf = ({ path }: Entry): string =>
    `mentions ${path.endsWith('.json') ? nameOf(path) : extensionOf(path)} ${ids.get(path)}`;
  const mentions = new Map<string, References>();
  const unread = entries.flatMap((entry) => {
    const json = place.cache.get(keyOf(entry));
    if (json) mentions.set(entry.path, JSON.parse(json) as References);
    return json ? [] : { entry, maxBytes: MAX_BYTES };
  });
  const read: Entry[] = [];
  for await (const group of readEntries(place, unread, { reusesMemory: true })) {
    for (const [{ entry }, bytes] of group) {
      mentions.set(entry.path, mentionsIn(entry.path, (Buffer.isBuffer(bytes) && decode(bytes)) || ''));
      read.push(entry);
    }
  }
  const changed = new Set(read.length > 0 ? tree.changedOnDisk() : []);
  for (const entry of read)
    if (!changed.has(entry.path)) place.cache.set(keyOf(entry), JSON.stringify(mentions.get(entry.path)));
  return mentions;
}
