import { join, posix } from 'node:path';
import { folderOf, inFolder } from '@nx-debt/core';
import { parseTsconfig } from 'get-tsconfig';
import { parse } from 'jsonc-parser';
import { readTexts } from '../../git/read-entries';
import type { Tree } from '../../checkout/tree';
import type { JobContext } from '../job';

interface Tsconfig {
  extends?: unknown;
  files?: unknown[];
  include?: unknown[];
  references?: { path?: string }[];
}

/** Whether a tsconfig plainly has no files of its own. For any other, the compiler finds out. */
function isSolution(root: string, path: string, own: Tsconfig): boolean {
  if ((own.files ?? own.include)?.length !== 0 || !Array.isArray(own.references)) return false;
  if (own.include || !own.extends) return !own.include?.length;
  try {
    return !parseTsconfig(join(root, path)).include?.length;
  } catch {
    return false;
  }
}

/** These tsconfigs, and in place of one without files of its own, those that it refers to. */
export async function withReferences(
  context: JobContext,
  { files }: Tree,
  tsconfigs: string[],
): Promise<string[]> {
  const met = new Set(tsconfigs);
  const checked: string[] = [];
  for (let wave = tsconfigs; wave.length > 0;) {
    const texts = await readTexts(
      context,
      wave.flatMap((path) => files.get(path) ?? []),
    );
    wave = [...texts].flatMap(([{ path }, text]) => {
      const own = (parse(text) ?? {}) as Tsconfig;
      if (!isSolution(context.root, path, own)) return (checked.push(path), []);
      return (own.references ?? [])
        .map((reference) => posix.join(folderOf(path), reference.path ?? '').replace(/^\.\/?$|\/$/, ''))
        .map((target) => (files.has(target) ? target : inFolder(target, 'tsconfig.json')))
        .filter((target) => !met.has(target) && met.add(target));
    });
  }
  return checked.sort();
}
