import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, hashText, inFolder } from '@nx-debt/core';
import { attempt } from '../system-error';
import { removeFolder } from './clean-up';
import { lookAt } from './mirror';

type Paths = ReadonlyMap<string, unknown>;

/** The paths right in each folder. Those of its subfolders end with a slash. A folder comes after the one that holds it. */
function listFolders(files: Paths[]): Map<string, string[]> {
  const folders = new Map<string, string[]>([['', []]]);
  const listOf = (folder: string): string[] => {
    let list = folders.get(folder);
    if (!list) {
      listOf(folderOf(folder)).push(`${folder}/`);
      folders.set(folder, (list = []));
    }
    return list;
  };
  for (const paths of files) paths.forEach((_, path) => listOf(folderOf(path)).push(path));
  return folders;
}

/** A second between 1982 and 2016 that stands for some paths. */
const sealOf = (paths: string[]): number =>
  4e8 + (parseInt(hashText(paths.join('\0')).slice(-8), 16) % 2 ** 30);

/**
 * Takes all out of a copy but some files. A folder that has been cleared gets a time of modification that stands for
 * what it may hold. Any name that comes or goes resets that time, so while it stays the folder need not be read again.
 */
export function prune(top: string, files: Paths[], keepsPackages = false): void {
  const folders = listFolders(files);
  for (const [folder, paths] of folders) {
    const place = folder ? `${top}/${folder}` : top;
    const seal = sealOf(paths);
    if ((lookAt(place)?.mtimeMs ?? seal * 1000) === seal * 1000) continue;
    const found = attempt(() => readdirSync(place, { withFileTypes: true }));
    for (const it of found ?? []) {
      const path = inFolder(folder, it.name);
      const stays = it.isDirectory()
        ? folders.has(path) || path === '.git' || (keepsPackages && it.name === 'node_modules')
        : it.isFile() && files.some((own) => own.has(path));
      if (!stays) removeFolder(join(top, path));
    }
    if (found && !keepsPackages) attempt(() => utimesSync(place, seal, seal));
  }
}
