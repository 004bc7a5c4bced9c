import type { Repository } from './repository';
import { gitFields } from './run-git';

export interface Status {
  /** Undefined before the first commit. */
  head?: string;
  /** Whether a tracked file differs from HEAD, staged or not. */
  hasChanges: boolean;
  /** The tracked paths that differ from the index, and how. */
  unstaged: Map<string, 'changed' | 'deleted'>;
}

/** The state of the workspace's tracked files. */
export async function readStatus(repository: Repository): Promise<Status> {
  const options = ['--branch', '--no-ahead-behind', '--no-renames', '-uno', '--ignore-submodules'];
  const status: Status = { hasChanges: false, unstaged: new Map() };
  for (const line of await gitFields(repository, ['status', '--porcelain=v2', '-z', ...options, '--', '.'])) {
    status.head ??= /^# branch\.oid (\w+)/.exec(line)?.[1];
    if (line.startsWith('#')) continue;
    status.hasChanges = true;
    const isConflict = line.startsWith('u');
    const path = line
      .split(' ')
      .slice(isConflict ? 10 : 8)
      .join(' ');
    const inWorkspace = repository.prefix ? path.slice(repository.prefix.length + 1) : path;
    if (isConflict || line[3] !== '.')
      status.unstaged.set(inWorkspace, !isConflict && line[3] === 'D' ? 'deleted' : 'changed');
  }
  return status;
}
