import fastGlob from 'fast-glob';
import { resolve } from 'node:path';
import { entryKind } from './entry-kind';

/** The files that match, in alphabetical order. Wildcards enter node_modules only in a glob that names it. */
export function glob(folder: string, globs: string[]): string[] {
  const cwd = resolve(folder);
  const wantsPackages = globs.some((it) => it.includes('node_modules') && !it.startsWith('!'));
  const ignore = wantsPackages ? [] : ['**/node_modules/**'];
  return fastGlob
    .sync(globs, { cwd, ignore, onlyFiles: false, followSymbolicLinks: false, objectMode: true })
    .filter(({ dirent, path }) => dirent.isFile() || entryKind(resolve(cwd, path)) === 'file')
    .map(({ path }) => path)
    .sort(new Intl.Collator('en').compare);
}
