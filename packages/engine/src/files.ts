import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { DebtError, byText, decode, messageOf } from '@nx-debt/core';
import { attempt, isMissing } from './system-error';

export const DEBT_FOLDER = '.debt';

/** A path as reports spell it: from `root`, with `/`. */
export const pathFrom = (root: string, file: string): string => relative(root, file).replaceAll(sep, '/');

export function isFile(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The decoded text of a file; undefined if there is none. */
export function readText(file: string): string | undefined {
  try {
    return decode(readFileSync(file)) ?? '';
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw new DebtError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

/** The names in a folder, in order. None if there is no such folder. */
export const namesIn = (folder: string): string[] => attempt(() => readdirSync(folder).sort(byText)) ?? [];

/** Whether a path from a folder leads out of it. */
export const leadsOut = (path: string): boolean => /^\.\.($|\/)|^\w:/.test(path);

/** A folder and those above it, nearest first. */
export const foldersUp = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))];

/** Writes a file under `.debt/`, by rename, so that a reader sees all of it or none. */
export function writeDebtFile(root: string, path: string, content: string | Uint8Array): void {
  const file = join(root, DEBT_FOLDER, path);
  const temporary = `${file}.${process.pid}.tmp`;
  const ignoreFile = join(root, DEBT_FOLDER, '.gitignore');
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (!isFile(ignoreFile) || statSync(ignoreFile).size === 0) writeFileSync(ignoreFile, '*\n');
    writeFileSync(temporary, content);
    renameSync(temporary, file);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new DebtError(`Cannot write ${DEBT_FOLDER}/${path}: ${messageOf(error)}`);
  }
}

/** Writes a file that the user named. It may be a device or a link, so it is written in place. */
export function writeOutput(file: string, content: string, flag: 'w' | 'a' = 'w'): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content, { flag });
  } catch (error) {
    throw new DebtError(`Cannot write ${file}: ${messageOf(error)}`);
  }
}
