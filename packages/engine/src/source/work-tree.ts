import { existsSync } from 'node:fs';
import { folderOf } from '@nx-debt/core';
import { ahead } from '../ahead';
import { DEBT_FOLDER } from '../files';
import { type Repository, findRepository } from '../git/repository';
import { NoGitError, runGit } from '../git/run-git';
import { type Status, readStatus } from '../git/status';
import { type Entry, type Source, isFileMode } from './source';

export interface WorkTree extends Source {
  /** Undefined where git cannot tell what the workspace holds. */
  repository?: Repository;
  revision: { hash: string; dirty: boolean } | null;
  /** There is a repository, but no git to read it. */
  lacksGit?: boolean;
}

export interface Listing {
  /** The tracked files alone. They are known well before the rest. */
  tracked: Promise<Map<string, Entry>>;
  /** With the untracked files. Those outside a sparse checkout are listed too, but not as on disk. */
  workTree: Promise<WorkTree>;
}

/** A sparse checkout lacks whole folders, so one look at a folder answers for all its files. */
function presenceTest(root: string): (path: string) => boolean {
  const folders = new Map([['', true]]);
  const hasFolder = (folder: string): boolean => {
    if (!folders.has(folder)) folders.set(folder, isPresent(folder));
    return folders.get(folder) === true;
  };
  const isPresent = (path: string): boolean => hasFolder(folderOf(path)) && existsSync(`${root}/${path}`);
  return isPresent;
}

/** A record is `TAG MODE BLOB STAGE\tPATH`. Git watches a file tagged H, and not one marked skip-worktree (S) or assume-unchanged (lower case). */
async function listTracked(repository: Repository): Promise<Map<string, Entry>> {
  const output = await runGit(repository, ['ls-files', '-z', '-v', '--stage']);
  const entries = new Map<string, Entry>();
  const isPresent = presenceTest(repository.root);
  for (let at = 0, end; (end = output.indexOf('\0', at)) !== -1; at = end + 1) {
    if (!isFileMode(output.slice(at + 2, at + 5))) continue;
    const tab = output.indexOf('\t', at);
    const tag = output[at];
    const path = output.slice(tab + 1, end);
    const onDisk = (tag !== 'S' && tag !== 's') || isPresent(path);
    const blob = tag === 'H' || !onDisk ? output.slice(at + 'H 100644 '.length, tab - 2) : undefined;
    entries.set(path, { path, blob, onDisk, look: undefined });
  }
  return entries;
}

function applyStatus(
  entries: Map<string, Entry>,
  { head, hasChanges, unstaged }: Status,
): WorkTree['revision'] {
  let dirty = hasChanges;
  for (const [path, change] of unstaged) {
    if (change === 'untracked' && path.startsWith(`${DEBT_FOLDER}/`)) continue;
    dirty = true;
    // Git lists a nested repository as its folder.
    if (change === 'deleted' || path.endsWith('/') || path === '') entries.delete(path);
    else entries.set(path, { path, onDisk: true });
  }
  return head ? { hash: head, dirty } : null;
}

async function completeListing(
  root: string,
  repository: Repository | undefined,
  tracked: Listing['tracked'],
): Promise<WorkTree> {
  let lacksGit = false;
  try {
    if (repository) {
      const [entries, status] = await Promise.all([tracked, readStatus(repository)]);
      const revision = applyStatus(entries, status);
      // A workspace in a folder that its repository ignores is no part of that repository.
      if (entries.size > 0 || repository.prefix === '')
        return { entries, isWorkTree: true, repository, revision };
    }
  } catch (error) {
    if (!(error instanceof NoGitError)) throw error;
    lacksGit = true;
  }
  const paths = (await import('./list-folder')).listFolder(root, { useGitIgnore: true });
  return {
    entries: new Map(paths.map((path) => [path, { path, onDisk: true }])),
    isWorkTree: true,
    revision: null,
    lacksGit,
  };
}

/** Starts listing the work tree. */
export function listWorkTree(root: string, repository: Repository | undefined): Listing {
  const tracked = repository ? listTracked(repository) : Promise.resolve(new Map());
  return {
    tracked: tracked.catch(() => new Map()),
    workTree: ahead(completeListing(root, repository, tracked)),
  };
}

export async function listPaths(root: string): Promise<string[]> {
  return [...(await listWorkTree(root, findRepository(root)).workTree).entries.keys()];
}
