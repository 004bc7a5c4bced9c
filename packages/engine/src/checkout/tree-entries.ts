import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf } from '@nx-debt/core';
import type { Entry, Source } from '../git/source';
import { movedFolders } from './moved-folders';
import type { Overrides } from './tree';

export function foldersOf({ entries }: Source): Set<string> {
  const folders = new Set(['']);
  for (const path of entries.keys())
    for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
  return folders;
}

/** A file that did not change is taken from the work tree, where git has applied its filters and line ends. */
export function versionedEntries(workTree: Source, source: Source, overrides: Overrides): Map<string, Entry> {
  const entries = new Map(source.entries);
  for (const [path, { blob }] of source.isWorkTree ? [] : entries) {
    const todays = workTree.entries.get(path);
    if (blob && todays?.onDisk && todays.blob === blob) entries.set(path, todays);
  }
  for (const [path, entry] of overrides) {
    if (entry) entries.set(path, entry);
    else entries.delete(path);
  }
  return entries;
}

/** What was generated for a folder goes where the revision has that folder, if it has it at all. */
export function ignoredEntries(
  { root, workTree }: { root: string; workTree: Source },
  source: Source,
  ignored: Entry[],
): [string, Entry][] {
  if (ignored.length === 0) return [];
  const ownFolders = foldersOf(source);
  const todaysFolders = foldersOf(workTree);
  const homes = new Map<string, string | undefined>();
  let formerOf: ReturnType<typeof movedFolders> | undefined;
  return ignored.flatMap((entry): [string, Entry][] => {
    const { path } = entry;
    let home = folderOf(path);
    while (!todaysFolders.has(home) && !source.entries.has(home)) home = folderOf(home);
    if (!homes.has(home))
      homes.set(home, ownFolders.has(home) ? home : (formerOf ??= movedFolders(source, workTree))(home));
    const ownHome = homes.get(home);
    if (ownHome === undefined) return [];
    const ownPath = ownHome + path.slice(home.length);
    if (ownFolders.has(ownPath)) return [];
    return [[ownPath, ownPath === path ? entry : { path: ownPath, bytes: readFileSync(join(root, path)) }]];
  });
}
