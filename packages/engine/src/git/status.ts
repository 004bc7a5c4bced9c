import { STATUS } from './early-status';
import type { Repository } from './repository';
import { gitFields } from './stream-git';

export interface Status {
  /** Undefined before the first commit. */
  head?: string;
  /** Whether a tracked file differs from HEAD, staged or not. */
  hasChanges: boolean;
  /** The paths that differ from the index, each with git's mode for what is on disk. An untracked one has none. */
  unstaged: Map<string, string | undefined>;
}

/** How many fields stand before the path in each kind of record: changed, conflicted, untracked. */
const PATH_FIELD: Record<string, number | undefined> = { 1: 8, u: 10, '?': 1 };
/** Where the mode on disk stands. That of a deleted file is 000000. */
const MODE_FIELD: Record<string, number> = { 1: 5, u: 6 };

/** The state of the workspace's files. */
export async function readStatus(
  repository: Repository,
  early?: Promise<string[] | undefined>,
): Promise<Status> {
  const status: Status = { hasChanges: false, unstaged: new Map() };
  const skip = repository.prefix ? repository.prefix.length + 1 : 0;
  for (const line of (early && (await early)) ?? (await gitFields(repository, STATUS))) {
    status.head ??= /^# branch\.oid (\w+)/.exec(line)?.[1];
    const kind = line.charAt(0);
    if (!PATH_FIELD[kind]) continue;
    const fields = line.split(' ');
    const path = fields.slice(PATH_FIELD[kind]).join(' ').slice(skip);
    status.hasChanges ||= kind !== '?';
    if (kind !== '1' || line[3] !== '.') status.unstaged.set(path, fields[MODE_FIELD[kind] ?? -1]);
  }
  return status;
}
