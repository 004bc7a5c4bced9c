import { statSync } from 'node:fs';
import { indexFile } from '../git/settings';
import { type Entry, type Source, differingPaths } from '../git/source';
import { statEntry } from '../git/stat-entry';
import type { Workspace } from '../workspace/workspace';

/** The two sides of a change, and the paths whose content or mode may differ between them. */
export interface ChangeSources {
  base: Source;
  head: Source;
  differing: Set<string>;
}

/** Where git does not vouch for a file, one that was touched after the index was written is compared by content. */
function touchedTest({ root, repository, ruleset }: Workspace): (entry: Entry) => boolean {
  const index = repository && statSync(indexFile(repository), { throwIfNoEntry: false });
  return (entry) =>
    !entry.trustedStat &&
    ruleset.covers(entry.path) &&
    (statEntry(root, entry)?.ctimeMs ?? Infinity) >= (index?.mtimeMs ?? 0);
}

export function changeBetween(workspace: Workspace, base: Source, head: Source): ChangeSources {
  const isTouched = touchedTest(workspace);
  const paths = new Set(differingPaths(base.entries, head.entries));
  for (const entry of head.entries.values()) if (entry.onDisk && isTouched(entry)) paths.add(entry.path);
  return { base, head, differing: paths };
}
