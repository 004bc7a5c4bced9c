import { readdirSync } from 'node:fs';
import { folderOf, inFolder } from '@nx-debt/core';

/** Each file is tested against each pattern. Past this, some files are linted that need not be. */
const MAX_PATTERNS = 300;
const PLAIN_PATH = /^[\w.@+/-]+$/;

/**
 * The flags that narrow a run to some files of the working directory. Unlike a list of the files, they leave it to ESLint
 * whether it takes a file at all, which an eslintrc decides by its `overrides`.
 */
export function ignoreOthers(files: string[], isFlat: boolean): string[] {
  const folders = new Set(['']);
  for (const path of files)
    for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
  const wanted = new Set([...files, ...folders]);
  const others = [...folders].flatMap((folder) =>
    readdirSync(folder || '.', { withFileTypes: true })
      .map((entry) => ({ path: inFolder(folder, entry.name), isFolder: entry.isDirectory() }))
      .filter(({ path }) => !wanted.has(path) && PLAIN_PATH.test(path)),
  );
  return others
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder))
    .slice(0, MAX_PATTERNS)
    .map(({ path, isFolder }) => `--ignore-pattern=${isFlat ? '' : '/'}${path}${isFolder ? '/' : ''}`);
}
