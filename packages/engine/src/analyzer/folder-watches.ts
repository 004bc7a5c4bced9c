import { type FSWatcher, statSync, watch } from 'node:fs';
import { join } from 'node:path';
import { DebtError, messageOf } from '@nx-debt/core';
import { attempt, codeOf, isMissing } from '../system-error';

/** Tells a folder from one that has taken its place, which the old watch does not see into. */
function identityOf(folder: string): string | undefined {
  const stats = attempt(() => statSync(folder));
  return stats?.isDirectory() ? `${stats.ino} ${stats.birthtimeMs}` : undefined;
}

/**
 * One watch for each of a set of folders. A watch on a file would be lost when an editor saves by rename, and on
 * Linux a recursive one would take a watch for each file in node_modules. @parcel/watcher 2.6 does not enter the
 * subfolders of a new folder there, so it misses edits after `mkdir -p`, a folder's move or a branch switch.
 */
export class FolderWatches {
  readonly #watches = new Map<string, { watcher: FSWatcher; identity: string }>();
  readonly #onEvent: (file: string) => void;

  /** `onEvent` gets the folder itself if the system does not say what changed in it. */
  constructor(onEvent: (file: string) => void) {
    this.#onEvent = onEvent;
  }

  has(folder: string): boolean {
    return this.#watches.has(folder);
  }

  /** Returns whether the folder is watched. */
  add(folder: string): boolean {
    const identity = identityOf(folder);
    if (identity === this.#watches.get(folder)?.identity) return identity !== undefined;
    this.remove(folder);
    if (identity === undefined) return false;
    try {
      const watcher = watch(folder, (_, name) => this.#onEvent(join(folder, name ?? '')));
      this.#watches.set(folder, { watcher: watcher.on('error', () => this.#onEvent(folder)), identity });
      return true;
    } catch (error) {
      if (isMissing(error) || ['EACCES', 'EPERM'].includes(codeOf(error) ?? '')) return false;
      const hint = codeOf(error) === 'ENOSPC' ? ' Raise fs.inotify.max_user_watches with sysctl.' : '';
      throw new DebtError(`Cannot watch ${folder}: ${messageOf(error)}.${hint}`);
    }
  }

  remove(folder: string): void {
    this.#watches.get(folder)?.watcher.close();
    this.#watches.delete(folder);
  }

  keepOnly(folders: ReadonlySet<string>): void {
    for (const folder of this.#watches.keys()) if (!folders.has(folder)) this.remove(folder);
  }
}
