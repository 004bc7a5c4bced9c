import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DebtError, folderOf, inFolder, messageOf } from '@nx-debt/core';
import fastGlob from 'fast-glob';
import ignore, { type Ignore } from 'ignore';
import { DEBT_FOLDER, pathFrom, readText } from '../files';
import { isMissing } from '../system-error';

type IgnoreTest = (path: string) => boolean;

/** Git's rule: the deepest .gitignore that speaks of a path decides. A folder's path ends with `/`. */
function gitIgnores(root: string): IgnoreTest {
  const files = new Map<string, Ignore | undefined>();
  const ignoreFileIn = (folder: string): Ignore | undefined => {
    if (!files.has(folder)) {
      const text = readText(join(root, folder, '.gitignore'));
      files.set(folder, text ? ignore({ ignorecase: false, allowRelativePaths: true }).add(text) : undefined);
    }
    return files.get(folder);
  };
  return (path) => {
    for (let folder = folderOf(path.slice(0, -1)); ; folder = folderOf(folder)) {
      const verdict = ignoreFileIn(folder)?.test(folder ? path.slice(folder.length + 1) : path);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (folder === '') return false;
    }
  };
}

// fast-glob's wildcards stop at a line break, so it is shown names with each one spelt as NUL and a digit.
const BREAKS = '\n\r\u2028\u2029';
const hideBreaks = (name: string): string =>
  name.replace(/[\n\r\u2028\u2029]/g, (it) => `\0${BREAKS.indexOf(it)}`);
const showBreaks = (path: string): string =>
  path.replace(/\0(\d)/g, (_, digit) => BREAKS.charAt(Number(digit)));

/** The regular files under a folder, found without git. Links are not followed. */
export function listFolder(
  root: string,
  options: { useGitIgnore: boolean; withPackages?: boolean },
): string[] {
  const isIgnored = options.useGitIgnore ? gitIgnores(root) : () => false;
  const unwanted = ['.git', DEBT_FOLDER, ...(options.withPackages ? [] : ['node_modules'])];
  // Filtering as folders are read keeps the walk out of ignored ones.
  const readFolder = (absolute: string): Dirent[] => {
    const folder = pathFrom(root, showBreaks(absolute));
    try {
      return readdirSync(join(root, folder), { withFileTypes: true })
        .filter(
          (it) =>
            !unwanted.includes(it.name) &&
            !isIgnored(inFolder(folder, it.name) + (it.isDirectory() ? '/' : '')),
        )
        .map((it) => Object.assign(it, { name: hideBreaks(it.name) }));
    } catch (error) {
      if (isMissing(error)) return [];
      throw new DebtError(
        `Cannot list ${folder || root}: ${messageOf(error)}. Make it readable, or add it to .gitignore.`,
      );
    }
  };
  const fs = { readdirSync: readFolder as never };
  return fastGlob.sync('**', { cwd: root, dot: true, followSymbolicLinks: false, fs }).map(showBreaks);
}
