import { type Stats, existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, inFolder, nameOf, sum } from '@nx-debt/core';
import type { FileStore } from '../git/read-entries';
import type { Source } from '../git/source';
import { gitFields } from '../git/stream-git';

/** A file or folder that git ignores, such as generated code or a build. Every revision gets it as it is today. */
export interface Ignored {
  path: string;
  /** The files and links at or under it. */
  found: Map<string, Stats>;
  /** It is too large to read, so its files are known by their stats. Only a tool that may write gets a copy. */
  isLarge: boolean;
}

/** What only tools write, for themselves. It changes all the time, and no finding depends on it. */
const TOOLS_OWN =
  /^(node_modules|\.(git|debt|nx|eslintcache|stylelintcache|DS_Store|(ruff|mypy|pytest)_cache)|__pycache__)$|\.tsbuildinfo$/;
/** The same at the top of a project. Deeper down, generated code may have such a name. */
const PROJECT_OUTPUT = /^(\.(angular|turbo|cache|parcel-cache|nyc_output)|coverage)$|\.log$/;
/** For all ignored files together. */
const MAX_SMALL = { files: 10_000, bytes: 100 * 2 ** 20 };

const isProjectOutput = (root: string, path: string): boolean =>
  PROJECT_OUTPUT.test(nameOf(path)) &&
  (folderOf(path) === '' ||
    ['package.json', 'project.json'].some((name) => existsSync(join(root, folderOf(path), name))));

export const isToolsOwn = (root: string, path: string): boolean =>
  TOOLS_OWN.test(nameOf(path)) || isProjectOutput(root, path);

/** A Python environment holds installed packages, and works only in its own place. */
export const isEnvironment = (folder: string): boolean => existsSync(join(folder, 'pyvenv.cfg'));

const isTaggedCache = (folder: string): boolean =>
  existsSync(join(folder, 'CACHEDIR.TAG')) && !isEnvironment(folder);

/** The files and links at or under a path, without installed packages and caches. `hasProjects` is for folders of source code. */
export function walk(
  root: string,
  path: string,
  { hasProjects = false } = {},
  found = new Map<string, Stats>(),
): Map<string, Stats> {
  if (hasProjects ? isToolsOwn(root, path) : TOOLS_OWN.test(nameOf(path))) return found;
  try {
    const file = join(root, path);
    const stats = lstatSync(file);
    if (stats.isFile() || stats.isSymbolicLink()) found.set(path, stats);
    const names = stats.isDirectory() ? readdirSync(file) : [];
    if (!names.includes('CACHEDIR.TAG') || !isTaggedCache(file))
      for (const name of names) walk(root, inFolder(path, name), { hasProjects }, found);
  } catch {
    // What is gone or unreadable is so for a tool too.
  }
  return found;
}

export async function listIgnored({ root, repository }: FileStore, workTree: Source): Promise<string[]> {
  if (!repository)
    return [...walk(root, '', { hasProjects: true }).keys()].filter((path) => !workTree.entries.has(path));
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory', '--', ':/'];
  const paths: string[] = [];
  let folder: string | undefined;
  // Git also lists what lies in a folder that is not ignored itself, but holds nothing else.
  for (const listed of (await gitFields(repository, args)).sort()) {
    if (folder !== undefined && listed.startsWith(folder)) continue;
    folder = listed.endsWith('/') ? listed : undefined;
    paths.push(listed.replace(/\/$/, ''));
  }
  return paths.filter((path) => !isProjectOutput(root, path));
}

/** The smallest come first, and the rest are large once the budget is spent. */
export function measureIgnored(place: FileStore, paths: string[]): Ignored[] {
  const measured = paths.map((path) => {
    const found = walk(place.root, path, { hasProjects: existsSync(join(place.root, path, '.git')) });
    const bytes = sum([...found.values()], ({ size }) => size);
    return { path, found, bytes, share: found.size / MAX_SMALL.files + bytes / MAX_SMALL.bytes };
  });
  const spent = { files: 0, bytes: 0 };
  return measured
    .filter(({ found }) => found.size > 0)
    .sort((a, b) => a.share - b.share)
    .map(({ path, found, bytes }) => {
      spent.files += found.size;
      spent.bytes += bytes;
      const isOver = spent.files > MAX_SMALL.files || spent.bytes > MAX_SMALL.bytes;
      return { path, found, isLarge: isOver || isEnvironment(join(place.root, path)) };
    });
}
