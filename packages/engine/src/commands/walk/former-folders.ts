import { folderOf, isConfigPath, isInside } from '@nx-debt/core';
import type { Repository } from '../../git/repository';
import { runGit } from '../../git/run-git';
import type { FolderPairs } from '../../workspace/repeated-configs';
import type { Workspace } from '../../workspace/workspace';

/** The paths that today's folders with a config have had since a commit, going by the renames of those configs. */
export async function formerFolders(
  { ruleset, workTree }: Workspace,
  repository: Repository,
  since: string,
): Promise<FolderPairs> {
  if (ruleset.scopes.length === 1) return [];
  const log = await runGit(repository, [
    ...['log', '--first-parent', '-m', '-M', '--diff-filter=R', '--name-status', '--relative', '-z'],
    ...['--no-show-signature', '--format=', `${since}..HEAD`, '--', ':(glob)**/debt*.config.*'],
  ]);
  const todays = new Map(ruleset.scopes.slice(1).map(({ folder }) => [folder, folder]));
  const isGone = (folder: string): boolean =>
    ![...workTree.entries.keys()].some((path) => isInside(folder, path));
  // The newest rename comes first, so a folder that moved twice is followed through both.
  for (const [, from = '', to = ''] of log.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g)) {
    const [former, today] = [folderOf(from), todays.get(folderOf(to))];
    if (today && isConfigPath(from) && !todays.has(former) && isGone(former)) todays.set(former, today);
  }
  return [...todays].flatMap(([former, today]): FolderPairs => (former === today ? [] : [[today, former]]));
}
