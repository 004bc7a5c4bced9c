// Copies of a repository are kept between runs, so that a run writes only what differs. Each is used by one process at
// a time. Its folder holds a token, and a process takes it by renaming that token after itself.
import { existsSync, lstatSync, mkdirSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { hashText } from '@nx-debt/core';
import { namesIn, readText } from '../files';
import { attempt, codeOf } from '../system-error';
import { remove, removeAside, temporaryFolder } from './clean-up';

export interface ClaimedFolder {
  folder: string;
  release(): Promise<void>;
}

/** macOS deletes single temporary files after three days, which would leave half an install. */
const MAX_AGE_MS = 2 * 24 * 60 * 60 * 1000;
const FREE = 'user.none';
const OURS = `user.${process.pid}`;

/** Not in ~/.cache, since the globs of some lint rules match no path with a dot folder in it. */
function homeFolder(): string | undefined {
  const parent = process.env.NX_DEBT_COPIES || (process.platform === 'win32' ? tmpdir() : '/var/tmp');
  const uid = process.getuid?.();
  const home = join(parent, `nx-debt-${hashText(`${hostname()} ${uid}`).slice(0, 8)}`);
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const stats = lstatSync(home);
  const isPrivate = uid === undefined || (stats.uid === uid && (stats.mode & 0o077) === 0);
  return stats.isDirectory() && isPrivate ? realpathSync.native(home) : undefined;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

const tokenIn = (folder: string): string | undefined => namesIn(folder).find((it) => it.startsWith('user.'));

function take(folder: string): boolean {
  const token = tokenIn(folder);
  if (!token || (token !== FREE && isRunning(Number(token.slice('user.'.length))))) return false;
  return attempt(() => (renameSync(join(folder, token), join(folder, OURS)), true)) ?? false;
}

/** A folder's name ends with the time when it was made. */
const isOld = (folder: string): boolean =>
  Date.now() - parseInt(folder.split('.').at(-1) ?? '', 36) > MAX_AGE_MS;

function claimKept(top: string, purpose: string): ClaimedFolder | undefined {
  const home = homeFolder();
  if (!home) return undefined;
  const start = join(home, `${hashText(top).slice(0, 8)}-${purpose}-`);
  const all = namesIn(home).map((name) => join(home, name));
  let folder = all.find((it) => it.startsWith(start) && !isOld(it) && take(it));
  if (!folder) {
    const isUseless = (it: string): boolean => isOld(it) || !existsSync(readText(join(it, 'of')) ?? it);
    for (const it of all.filter(isUseless)) if (!tokenIn(it) || take(it)) remove({ folder: it });
    folder = `${start}${Math.random().toString(36).slice(2, 6)}.${Date.now().toString(36)}`;
    mkdirSync(folder);
    writeFileSync(join(folder, OURS), '');
    writeFileSync(join(folder, 'of'), top);
  }
  const token = join(folder, OURS);
  return { folder, release: async () => attempt(() => renameSync(token, join(token, '..', FREE))) };
}

/** A folder for a copy of the repository at `top`. It may hold what an earlier run left for the same purpose. */
export function claimFolder(top: string, purpose: string, isKept: boolean): ClaimedFolder {
  const kept = isKept && attempt(() => claimKept(top, purpose));
  if (kept) return kept;
  const temporary = temporaryFolder('tree');
  const { folder } = temporary;
  // The second removal tries again where the first failed.
  return { folder, release: () => removeAside({ folder }).then(temporary.remove) };
}
