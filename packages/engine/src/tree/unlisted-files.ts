import { type Stats, existsSync, lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { nameOf, sum } from '@nx-debt/core';
import { gitFields } from '../git/run-git';
import type { Place } from '../source/read-entries';
import type { Entry, Source } from '../source/source';

/** What a checkout has beside its revision's regular files. Every tree gets these as they are context. */
export interface UnlistedFiles {
  /** The files that git ignores, such as generated code. */
  ignored: Entry[];
  /** Links, with their targets as written. */
  links: Map<string, string>;
  /** Submodules and ignored folders that are too large to copy, each with its files' stats. */
  linked: Map<string, [path: string, stats: string][]>;
  executables: Set<string>;
}

/** What tools write for themselves. It changes all the time, and no finding depends on it. */
const SCRATCH =
  /^(\.(git|debt|nx|angular|turbo|cache|parcel-cache|nyc_output|eslintcache|stylelintcache|DS_Store|(ruff|mypy|pytest)_cache)|coverage|__pycache__)$|\.(tsbuildinfo|log)$/;
const MAX_COPIED = { files: 5000, bytes: 100 * 2 ** 20 };

/** The files and links at or under a path. Installed packages are left to the tree's own links. */
export function walk(root: string, path: string, found: Map<string, Stats>): Map<string, Stats> {
  if (SCRATCH.test(nameOf(path)) || nameOf(path) === 'node_modules') return found;
  try {
    const stats = lstatSync(join(root, path));
    if (stats.isDirectory())
      for (const name of readdirSync(join(root, path))) walk(root, `${path}/${name}`, found);
    else if (stats.isFile() || stats.isSymbolicLink()) found.set(path, stats);
  } catch {
    // What is gone or unreadable is so for a tool too.
  }
  return found;
}

function add(root: string, unlisted: UnlistedFiles, top: string, isShared = false): void {
  const found = [...walk(root, top, new Map())];
  const isLarge = found.length > MAX_COPIED.files || sum(found, ([, { size }]) => size) > MAX_COPIED.bytes;
  if (found.length > 0 && (isShared || isLarge || existsSync(join(root, top, '.git')))) {
    const statsOf = ({ size, mtimeMs, ctimeMs }: Stats): string => `${size} ${mtimeMs} ${ctimeMs}`;
    unlisted.linked.set(
      top,
      found.map(([path, stats]) => [path, statsOf(stats)]),
    );
    return;
  }
  for (const [path, stats] of found) {
    if (stats.isSymbolicLink()) unlisted.links.set(path, readlinkSync(join(root, path)));
    else unlisted.ignored.push({ path, onDisk: true });
    if (stats.mode & 0o100) unlisted.executables.add(path);
  }
}

export async function findUnlistedFiles(
  { root, repository }: Place,
  workTree: Source,
): Promise<UnlistedFiles> {
  const unlisted: UnlistedFiles = {
    ignored: [],
    links: new Map(),
    linked: new Map(),
    executables: new Set(),
  };
  if (!repository) {
    for (const name of readdirSync(root))
      for (const path of walk(root, name, new Map()).keys())
        if (!workTree.entries.has(path)) add(root, unlisted, path);
    return unlisted;
  }
  const [ignored, staged] = await Promise.all([
    gitFields(repository, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']),
    gitFields(repository, ['ls-files', '-z', '--stage']),
  ]);
  // Git also lists what lies in a folder that is not ignored itself, but holds nothing else.
  let folder: string | undefined;
  for (const path of ignored.sort()) {
    if (folder !== undefined && path.startsWith(folder)) continue;
    folder = path.endsWith('/') ? path : undefined;
    add(root, unlisted, path.replace(/\/$/, ''));
  }
  for (const record of staged) {
    const path = record.slice(record.indexOf('\t') + 1);
    if (record.startsWith('100755')) unlisted.executables.add(path);
    else if (!record.startsWith('100')) add(root, unlisted, path, record.startsWith('160000'));
  }
  return unlisted;
}
