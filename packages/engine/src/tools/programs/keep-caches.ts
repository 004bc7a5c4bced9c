import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TOOLS, type Tool, folderOf, nameOf } from '@nx-debt/core';
import { isFile } from '../../files';
import type { Tree } from '../../checkout/tree';

const CACHE_FILES = Object.values<Tool>(TOOLS).flatMap(({ cacheFile }) => cacheFile ?? []);

/**
 * A command may start a tool that deletes the user's cache, in its own folder or in a package's.
 * Returns a function that puts back what is gone.
 */
export function keepCaches({ files }: Tree, checkout: string, start: string): () => void {
  const packages = [...files.keys()].filter((path) => nameOf(path) === 'package.json').map(folderOf);
  const kept = [...new Set([start, ...packages])]
    .flatMap((folder) => CACHE_FILES.map((name) => join(checkout, folder, name)))
    .filter(isFile)
    .map((file) => ({ file, bytes: readFileSync(file) }));
  return () => {
    for (const { file, bytes } of kept) if (!existsSync(file)) writeFileSync(file, bytes);
  };
}
