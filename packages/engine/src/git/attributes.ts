import { join } from 'node:path';
import { type PathTest, folderOf, inFolder } from '@nx-debt/core';
import { readText } from '../files';
import type { ConvertedFiles } from './converted-files.lazy';
import type { Repository } from './repository';
import type { Entry } from './source';

/** The attributes by which a file's text can differ from its blob. Line ends are no concern, since no rule sees them. */
export const CONVERSIONS = ['filter', 'ident', 'working-tree-encoding'];

const NAME = '.gitattributes';
const CONVERTING_LINE = new RegExp(`^.*\\s(${CONVERSIONS.join('|')})\\b`, 'gm');

export const isAttributes = ({ path }: Entry): boolean => path === NAME || path.endsWith(`/${NAME}`);

/** Tells the entries that are read from git which .gitattributes files their revision has. */
export function linkAttributes(entries: Iterable<Entry>, attributes?: Entry[]): void {
  const all = [...entries];
  const inGit = all.filter(({ onDisk }) => !onDisk);
  if (inGit.length > 0) attributes ??= all.filter(isAttributes);
  for (const entry of inGit) entry.attributes = attributes;
}

/** Errs to the wide side, and spares asking git about `a.ts` where only `*.png` has a filter. */
function mayConvert(texts: string[]): PathTest {
  const endings = (texts.join('\n').match(CONVERTING_LINE) ?? []).map((line) => {
    const [pattern = ''] = line.trim().toLowerCase().split(/\s/);
    // A macro can be given to any path, and a quoted pattern may hold spaces.
    return /^(\[attr\]|")/.test(pattern) ? '' : (/[\w.-]*$/.exec(pattern)?.[0] ?? '');
  });
  return (path) => endings.some((ending) => path.toLowerCase().endsWith(ending));
}

/**
 * Undefined, and without a process, if a checkout can convert none of the entries. `own` are the texts of their
 * revision's .gitattributes files. Those above the workspace are today's.
 */
export async function findConverted(
  repository: Repository,
  own: [path: string, text: string][],
  entries: Entry[],
): Promise<ConvertedFiles | undefined> {
  const { top, prefix, commonDir } = repository;
  const attributes = new Map(own.map(([path, text]) => [inFolder(prefix, path), text]));
  for (let folder = prefix; folder !== ''; folder = folderOf(folder)) {
    const path = inFolder(folderOf(folder), NAME);
    attributes.set(path, readText(join(top, path)) ?? '');
  }
  const isSuspect = mayConvert([...attributes.values(), readText(join(commonDir, 'info/attributes')) ?? '']);
  const suspects = entries.filter(({ path }) => isSuspect(path));
  if (suspects.length === 0) return undefined;
  const lazy = require('./converted-files.lazy') as typeof import('./converted-files.lazy');
  const files = new lazy.ConvertedFiles(repository);
  await files.find(attributes, suspects).catch((error: unknown) => {
    files.close();
    throw error;
  });
  return files;
}
