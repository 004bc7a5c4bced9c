import { type Stats, existsSync, lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { isAbsolute, join, posix } from 'node:path';
import { folderOf, inFolder, nameOf, sum } from '@nx-debt/core';
import { gitFields } from '../git/stream-git';
import type { FileStore } from '../git/read-entries';
import type { Entry, Source } from '../git/source';

/** What a checkout has beside its revision's regular files. Every tree gets these as they are today. */
export interface UnlistedFiles {
  /** The files that git ignores, such as generated code. */
  ignored: Entry[];
  /** Links, with their targets as written. */
  links: Map<string, string>;
  /** Submodules and ignored folders that are too large to copy, each with its files' stats. */
  linked: Map<string, [path: string, stats: string][]>;
  /** The paths of the links and submodules that git tracks, which a fresh clone has too. */
  tracked: Set<string>;
  /** The files that git knows to be programs. */
  executables: Set<string>;
}

/** What only tools write, for themselves. It changes all the time, and no finding depends on it. */
const TOOLS_OWN =
  /^(node_modules|\.(git|debt|nx|eslintcache|stylelintcache|DS_Store|(ruff|mypy|pytest)_cache)|__pycache__)$|\.tsbuildinfo$/;
/** The same at the top of a project. Deeper down, generated code may have such a name. */
const PROJECT_OUTPUT = /^(\.(angular|turbo|cache|parcel-cache|nyc_output)|coverage)$|\.log$/;
/** For all ignored files together. */
const MAX_COPIED = { files: 10_000, bytes: 100 * 2 ** 20 };

type Found = Map<string, Stats>;

const isProjectOutput = (root: string, path: string): boolean =>
  PROJECT_OUTPUT.test(nameOf(path)) &&
  (folderOf(path) === '' ||
    ['package.json', 'project.json'].some((name) => existsSync(join(root, folderOf(path), name))));

/** Python's environments have the tag too, but hold the installed packages. */
const isTaggedCache = (names: string[]): boolean =>
  names.includes('CACHEDIR.TAG') && !names.includes('pyvenv.cfg');

/** The files and links at or under a path, without installed packages and caches. `hasProjects` is for folders of source code. */
export function walk(
  root: string,
  path: string,
  { hasProjects = false } = {},
  found: Found = new Map(),
): Found {
  if (TOOLS_OWN.test(nameOf(path)) || (hasProjects && isProjectOutput(root, path))) return found;
  try {
    const stats = lstatSync(join(root, path));
    if (stats.isFile() || stats.isSymbolicLink()) found.set(path, stats);
    const names = stats.isDirectory() ? readdirSync(join(root, path)) : [];
    if (!isTaggedCache(names))
      for (const name of names) walk(root, inFolder(path, name), { hasProjects }, found);
  } catch {
    // What is gone or unreadable is so for a tool too.
  }
  return found;
}

/** Copies the smallest first, and links what is over the budget or is a repository of its own. */
function sortOut(root: string, tops: string[], submodules: Set<string>, unlisted: UnlistedFiles): void {
  const measured = tops.map((top) => {
    const isShared = submodules.has(top) || existsSync(join(root, top, '.git'));
    const found = [...walk(root, top, { hasProjects: isShared })];
    const bytes = sum(found, ([, { size }]) => size);
    return { top, found, bytes, isShared, share: found.length / MAX_COPIED.files + bytes / MAX_COPIED.bytes };
  });
  const left = { ...MAX_COPIED };
  const statsOf = ({ size, mtimeMs, ctimeMs }: Stats): string => `${size} ${mtimeMs} ${ctimeMs}`;
  for (const { top, found, bytes, isShared } of measured.sort((a, b) => a.share - b.share)) {
    if (found.length > 0 && (isShared || found.length > left.files || bytes > left.bytes)) {
      unlisted.linked.set(
        top,
        found.map(([path, stats]) => [path, statsOf(stats)]),
      );
      continue;
    }
    left.files -= found.length;
    left.bytes -= bytes;
    for (const [path, stats] of found) {
      if (stats.isSymbolicLink()) unlisted.links.set(path, readlinkSync(join(root, path)));
      else unlisted.ignored.push({ path, onDisk: true });
    }
  }
}

export async function findUnlistedFiles(
  { root, repository }: FileStore,
  workTree: Source,
): Promise<UnlistedFiles> {
  const unlisted: UnlistedFiles = {
    ignored: [],
    links: new Map(),
    linked: new Map(),
    tracked: new Set(),
    executables: new Set(),
  };
  if (!repository) {
    const paths = [...walk(root, '', { hasProjects: true }).keys()];
    sortOut(
      root,
      paths.filter((path) => !workTree.entries.has(path)),
      new Set(),
      unlisted,
    );
    return unlisted;
  }
  const [ignored, staged] = await Promise.all([
    gitFields(repository, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']),
    gitFields(repository, ['ls-files', '-z', '--stage']),
  ]);
  // Git also lists what lies in a folder that is not ignored itself, but holds nothing else.
  const tops: string[] = [];
  let folder: string | undefined;
  for (const path of ignored.sort()) {
    if (folder !== undefined && path.startsWith(folder)) continue;
    folder = path.endsWith('/') ? path : undefined;
    const top = path.replace(/\/$/, '');
    if (!isProjectOutput(root, top)) tops.push(top);
  }
  const submodules = new Set<string>();
  for (const record of staged) {
    const path = record.slice(record.indexOf('\t') + 1);
    if (record.startsWith('100755')) unlisted.executables.add(path);
    else if (!record.startsWith('100')) unlisted.tracked.add(path);
    if (record.startsWith('160000')) submodules.add(path);
  }
  sortOut(root, [...tops, ...unlisted.tracked], submodules, unlisted);
  return unlisted;
}

/** What a fresh clone has beside its regular files. Nothing in it leads to a real folder, so submodules are copied. */
export function inFreshClone({ links, linked, tracked, executables }: UnlistedFiles): UnlistedFiles {
  const staysInside = ([path, target]: [string, string]): boolean =>
    !isAbsolute(target) && !/^\.\.($|\/)/.test(posix.join(folderOf(path), target));
  const inSubmodules = [...linked].flatMap(([top, files]) => (tracked.has(top) ? files : []));
  return {
    ignored: inSubmodules.map(([path]) => ({ path, onDisk: true })),
    links: new Map([...links].filter((it) => tracked.has(it[0]) && staysInside(it))),
    linked: new Map(),
    tracked,
    executables,
  };
}
