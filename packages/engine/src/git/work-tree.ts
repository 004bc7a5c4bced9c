import { existsSync, lstatSync } from 'node:fs';
import { folderOf, isInside } from '@nx-debt/core';
import { ahead } from '../ahead';
import { DEBT_FOLDER } from '../files';
import { attempt } from '../system-error';
import { linkAttributes } from './attributes';
import { takeEarlyStatus } from './early-status';
import { type Repository, findRepository } from './repository';
import { type IndexEntry, LINK_MODE, isExecutableMode, isFileMode, listIndex, readIndex } from './read-index';
import { indexTime } from './settings';
import { NoGitError } from './stream-git';
import { type Status, readStatus } from './status';
import type { Entry, Source } from './source';

export interface WorkTree extends Source {
  /** Undefined where git cannot tell what the workspace holds. */
  repository?: Repository;
  revision: { hash: string; dirty: boolean } | null;
  /** When the listing began, by the clock. */
  listedAt: number;
  /** The links that git's index lacks, or has as files. */
  newLinks?: string[];
  /** There is a repository, but no git to read it. */
  lacksGit?: boolean;
}

/** A sparse checkout lacks whole folders, and the index lists a folder's files together, so one look answers for them all. */
function presenceTest(root: string): (path: string) => boolean {
  let absent: string | undefined;
  return (path) => {
    if (absent !== undefined && isInside(absent, path)) return false;
    if (existsSync(`${root}/${path}`)) return true;
    for (
      let folder = folderOf(path);
      folder !== '' && !existsSync(`${root}/${folder}`);
      folder = folderOf(folder)
    )
      absent = folder;
    return false;
  };
}

function toEntries(root: string, tracked: IndexEntry[]): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const isPresent = presenceTest(root);
  for (const file of tracked) {
    const { path, mark, isExecutable } = file;
    if (mark === 'skipped') file.onDisk = isPresent(path);
    entries.set(path, mark && file.onDisk ? { path, onDisk: true, isExecutable } : file);
  }
  return entries;
}

/** The mode that git would give an untracked path. */
function modeOf(file: string): string {
  const stats = attempt(() => lstatSync(file));
  if (stats?.isSymbolicLink()) return LINK_MODE;
  // Git lists a nested repository as its folder.
  return stats?.isDirectory() ? '' : (stats?.mode ?? 0) & 0o100 ? '100755' : '100644';
}

function applyStatus(
  root: string,
  entries: Map<string, Entry>,
  { head, hasChanges, unstaged }: Status,
): Pick<WorkTree, 'revision' | 'newLinks'> {
  let dirty = hasChanges;
  const newLinks: string[] = [];
  for (const [path, told] of unstaged) {
    if (!told && path.startsWith(`${DEBT_FOLDER}/`)) continue;
    dirty = true;
    const mode = told ?? modeOf(`${root}/${path}`);
    if (mode === LINK_MODE) newLinks.push(path);
    const state = told ? { isEdited: true } : { isUntracked: true };
    if (isFileMode(mode))
      entries.set(path, { path, onDisk: true, isExecutable: isExecutableMode(mode), ...state });
    else entries.delete(path);
  }
  return { revision: head ? { hash: head, dirty } : null, newLinks };
}

async function listWithGit(repository: Repository): Promise<WorkTree> {
  const early = takeEarlyStatus(repository.root);
  const [listedAt, timeBefore] = early?.times ?? [Date.now(), indexTime(repository)];
  const reading = ahead(readStatus(repository, early?.fields));
  // Lets the caller start its own git commands first.
  await Promise.resolve();
  const { files: tracked, irregular } = readIndex(repository) ?? (await listIndex(repository));
  const entries = toEntries(repository.root, tracked);
  const status = await reading;
  // The status is about another index if something was staged meanwhile.
  if (indexTime(repository) !== timeBefore)
    for (const { path, blob, onDisk, isExecutable } of entries.values())
      entries.set(path, { path, blob, onDisk, isExecutable });
  const state = applyStatus(repository.root, entries, status);
  if (tracked.some(({ onDisk }) => !onDisk)) linkAttributes(entries.values());
  return { entries, isWorkTree: true, irregular, listedAt, repository, ...state };
}

/** The tracked and the untracked files. Those outside a sparse checkout are listed too, but not as on disk. */
export async function listWorkTree(root: string, repository: Repository | undefined): Promise<WorkTree> {
  let lacksGit = false;
  try {
    const listed = repository && (await listWithGit(repository));
    // A workspace in a folder that its repository ignores is no part of that repository.
    if (listed && (listed.entries.size > 0 || repository.prefix === '')) return listed;
  } catch (error) {
    if (!(error instanceof NoGitError)) throw error;
    lacksGit = true;
  }
  const listedAt = Date.now();
  const paths = (await import('./list-folder')).listFolder(root, { useGitIgnore: true });
  return {
    entries: new Map(paths.map((path) => [path, { path, onDisk: true }])),
    isWorkTree: true,
    listedAt,
    revision: null,
    lacksGit,
  };
}

export async function listPaths(root: string): Promise<string[]> {
  return [...(await listWorkTree(root, findRepository(root))).entries.keys()];
}
