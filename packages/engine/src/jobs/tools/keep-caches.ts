import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TOOLS, type RunFacts, type Tool, nameOf } from '@nx-debt/core';
import { isFile } from '../../files';
import type { Tree } from '../../tree/tree';

const CACHE_FILES = new Set(Object.values<Tool & RunFacts>(TOOLS).map(({ cacheFile }) => cacheFile));

/** A command may start a tool that deletes the user's cache. Returns a function that puts back what is gone. */
export async function keepCaches(tree: Tree, checkout: string): Promise<() => void> {
  const kept = [...(await tree.allFiles()).keys()]
    .filter((path) => CACHE_FILES.has(nameOf(path)))
    .map((path) => join(checkout, path))
    .filter(isFile)
    .map((file) => ({ file, bytes: readFileSync(file) }));
  return () => {
    for (const { file, bytes } of kept) if (!existsSync(file)) writeFileSync(file, bytes);
  };
}
