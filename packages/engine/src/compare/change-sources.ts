import { statSync } from 'node:fs';
import { indexFile } from '../git/read-index';
import type { Entry, Source } from '../git/source';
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
  const paths = new Set<string>();
  for (const entry of head.entries.values()) {
    const { path, blob, onDisk } = entry;
    const old = base.entries.get(path);
    const isSame = blob !== undefined && blob === old?.blob && !entry.isExecutable === !old.isExecutable;
    if (!isSame || (onDisk && isTouched(entry))) paths.add(path);
  }
  for (const path of base.entries.keys()) if (!head.entries.has(path)) paths.add(path);
  return { base, head, differing: paths };
}
