import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, groupBy } from '@nx-debt/core';
import { pathFrom } from '../files';

/** What the file systems of Windows and macOS take for the same name. */
const folded = (path: string): string => path.normalize('NFC').toLowerCase();

function identityOf(file: string): string | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}

/**
 * Returns how the listing spells an existing file or folder. That may differ from the user's spelling by a link,
 * and from the disk's by letter case or Unicode form. There is no spelling for one that the listing lacks.
 */
export function listedSpellings(root: string, listed: Iterable<string>): (file: string) => string[] {
  const known = new Set(['']);
  for (let path of listed) for (; !known.has(path); path = folderOf(path)) known.add(path);
  const byFolded = groupBy([...known], folded);
  return (file) => {
    const identity = identityOf(file);
    const alike = byFolded.get(folded(pathFrom(root, realpathSync.native(file)))) ?? [];
    return alike.filter((path) => identityOf(join(root, path)) === identity);
  };
}
