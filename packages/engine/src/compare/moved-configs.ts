import { type Ruleset, folderOf, isConfigPath, isInside } from '@nx-debt/core';
import type { Source } from '../git/source';
import { movedFolders } from '../checkout/moved-folders';
import type { Versions } from './read-changes';

const hasFolder = ({ entries }: Source, folder: string): boolean =>
  [...entries.keys()].some((path) => isInside(folder, path));

/** The folders that a change moves whole, with a config of their own: where each was, by where it is. */
export function movedConfigs({ scopes }: Ruleset, { base, head, differing }: Versions): Map<string, string> {
  const configs = [...differing].filter(isConfigPath);
  const [left, entered] = [head, base].map(
    ({ entries }) => new Set(configs.filter((path) => !entries.has(path)).map(folderOf)),
  ) as [Set<string>, Set<string>];
  const moves = new Map<string, string>();
  if (left.size === 0) return moves;
  const formerOf = movedFolders(base, head);
  for (const { folder } of scopes.filter((it) => entered.has(it.folder))) {
    const former = formerOf(folder);
    if (former && left.delete(former) && !hasFolder(head, former) && !hasFolder(base, folder))
      moves.set(folder, former);
  }
  return moves;
}
