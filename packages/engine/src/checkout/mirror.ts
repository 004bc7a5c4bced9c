// Copies files that git does not have. A copy's time of modification is set to its source's time of change, which no
// program can set back. So one look at each tells whether either has been written since.
import {
  type Stats,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { leadsOut, namesIn, pathFrom } from '../files';
import { toDiskStat } from '../git/stat-entry';
import { attempt, codeOf } from '../system-error';
import { removeFolder } from './clean-up';

/** The top of the repository, and that of its copy. */
export interface Tops {
  from: string;
  to: string;
}

export const lookAt = (file: string): Stats | undefined =>
  attempt(() => lstatSync(file, { throwIfNoEntry: false }));

export function link(target: string, file: string): void {
  // Windows lets anyone link a folder, but not a file.
  if (process.platform === 'win32' && statSync(target, { throwIfNoEntry: false })?.isFile())
    copyFileSync(target, file);
  else symlinkSync(target, file, 'junction');
}

export const targetOf = (file: string): string => resolve(dirname(file), readlinkSync(file));

/** Where a link of the copy is to lead: to the copy's own file if the repository has it. */
export function movedTarget({ from, to }: Tops, target: string): string {
  const path = pathFrom(from, target);
  return leadsOut(path) ? target : join(to, path);
}

/** Makes `to` the same as the file, link or folder `from`, less the names that `isLeftOut`. */
export function mirror(from: string, to: string, tops: Tops, isLeftOut?: RegExp): void {
  const source = lookAt(from);
  const copy = lookAt(to);
  if (source?.isDirectory()) {
    if (copy && !copy.isDirectory()) removeFolder(to);
    mkdirSync(to, { recursive: true });
    const names = new Set(namesIn(from).filter((name) => !isLeftOut?.test(name)));
    for (const name of namesIn(to)) if (!names.has(name)) removeFolder(join(to, name));
    for (const name of names) mirror(join(from, name), join(to, name), tops, isLeftOut);
    return;
  }
  if (source?.isFile() && copy?.size === source.size && Math.abs(copy.mtimeMs - source.ctimeMs) < 0.01)
    return;
  const target = source?.isSymbolicLink() && movedTarget(tops, targetOf(from));
  if (target && copy?.isSymbolicLink() && targetOf(to) === target) return;
  if (copy) removeFolder(to);
  if (target) link(target, to);
  if (!source?.isFile()) return;
  try {
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
  } catch (error) {
    // What is gone or unreadable is so for a tool too.
    if (['ENOENT', 'EACCES'].includes(codeOf(error) ?? '')) return;
    throw error;
  }
  if (toDiskStat(source).stamp) utimesSync(to, new Date(), source.ctimeMs / 1000);
}
