import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf } from '@nx-debt/core';
import { DEBT_FOLDER } from '../files';
import { type Repository, findRepository } from '../git/repository';
import { NoGitError, gitFields } from '../git/run-git';
import { type Status, readStatus } from '../git/status';
import { type Entry, type Source, isFileMode } from './source';

export interface WorkTree extends Source {
  /** Undefined where git cannot tell what the workspace holds. */
  repository?: Repository;
  revision: { hash: string; dirty: boolean } | null;
  /** There is a repository, but no git to read it. */
  lacksGit?: boolean;
}

/** Tags of `ls-files -v`. Git does not look at a file that is marked skip-worktree, or in lower case. */
const UNTRACKED = '?';
const WATCHED = 'H';
const SKIP_WORKTREE = /s/i;

/** A sparse checkout lacks whole folders, so one look at a folder answers for all its files. */
function presenceTest(root: string): (path: string) => boolean {
  const known = new Map([['', true]]);
  const isPresent = (path: string): boolean => {
    if (!known.has(path)) known.set(path, isPresent(folderOf(path)) && existsSync(join(root, path)));
    return known.get(path) === true;
  };
  return isPresent;
}

function fromGit(repository: Repository, lines: string[], status: Status): WorkTree {
  const entries = new Map<string, Entry>();
  const isPresent = presenceTest(repository.root);
  let dirty = status.hasChanges;
  for (const line of lines) {
    if (line[0] === UNTRACKED) {
      const path = line.slice(2);
      if (path.startsWith(`${DEBT_FOLDER}/`)) continue;
      dirty = true;
      // Git lists a nested repository as its folder.
      if (!path.endsWith('/')) entries.set(path, { path, onDisk: true });
      continue;
    }
    const tab = line.indexOf('\t');
    const path = line.slice(tab + 1);
    const blob = line.slice('H 100644 '.length, tab - 2);
    const change = status.unstaged.get(path);
    if (change === 'deleted' || !(change || isFileMode(line.slice(2, 5)))) continue;
    if (line[0] === WATCHED && !change) entries.set(path, { path, blob, onDisk: true });
    else if (SKIP_WORKTREE.test(line.charAt(0)) && !isPresent(path)) entries.set(path, { path, blob });
    else entries.set(path, { path, onDisk: true });
  }
  return {
    entries,
    isWorkTree: true,
    repository,
    revision: status.head ? { hash: status.head, dirty } : null,
  };
}

const onDisk = (paths: string[]): Map<string, Entry> =>
  new Map(paths.map((path) => [path, { path, onDisk: true }]));

/** The tracked and the untracked files. Those outside a sparse checkout are listed too, but not as on disk. */
export async function listWorkTree(root: string, repository: Repository | undefined): Promise<WorkTree> {
  let lacksGit = false;
  if (repository) {
    try {
      const [lines, status] = await Promise.all([
        gitFields(repository, ['ls-files', '-z', '-v', '--stage', '--others', '--exclude-standard']),
        readStatus(repository),
      ]);
      // A workspace in a folder that its repository ignores is no part of that repository.
      if (lines.length > 0 || repository.prefix === '') return fromGit(repository, lines, status);
    } catch (error) {
      if (!(error instanceof NoGitError)) throw error;
      lacksGit = true;
    }
  }
  const { listFolder } = await import('./list-folder');
  return {
    entries: onDisk(listFolder(root, { useGitIgnore: true })),
    isWorkTree: true,
    revision: null,
    lacksGit,
  };
}

export async function listPaths(root: string): Promise<string[]> {
  return [...(await listWorkTree(root, findRepository(root))).entries.keys()];
}
