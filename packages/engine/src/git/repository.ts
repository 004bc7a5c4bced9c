import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { foldersUp, isFile, pathFrom, readText } from '../files';
import { gitEnvironment } from './settings';

export interface Repository {
  /** The top of the work tree. */
  top: string;
  /** The workspace root, where git commands run. */
  root: string;
  /** The workspace root from the top; '' when they are the same. */
  prefix: string;
  /** This work tree's git folder, and the one that all its linked worktrees share. */
  gitDir: string;
  commonDir: string;
  env: NodeJS.ProcessEnv;
}

export const findTop = (folder: string): string | undefined =>
  foldersUp(folder).find((it) => isFile(join(it, '.git')) || existsSync(join(it, '.git/HEAD')));

/** Looks at the disk instead of asking git, which would put a process ahead of everything else. */
export function findRepository(root: string): Repository | undefined {
  const top = findTop(root);
  if (top === undefined) return undefined;
  const dotGit = join(top, '.git');
  const gitDir = isFile(dotGit)
    ? resolve(top, readText(dotGit)?.replace('gitdir:', '').trim() ?? '')
    : dotGit;
  const commonDir = resolve(gitDir, readText(join(gitDir, 'commondir'))?.trim() ?? '.');

  const env = gitEnvironment(top, gitDir);
  return { top, root, prefix: pathFrom(top, root), gitDir, commonDir, env };
}

/** The commits at which a shallow clone's history is cut; none in a full clone. */
export const shallowCommits = ({ commonDir }: Repository): string[] =>
  readText(join(commonDir, 'shallow'))?.match(/\w+/g) ?? [];
