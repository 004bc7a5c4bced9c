import { includeGlobs, lastSet, plural } from '@nx-debt/core';
import type { Entry, Source } from '../source/source';
import { warnOfIdleConfigs } from '../workspace/config-warnings';
import type { Workspace } from '../workspace/workspace';

/** The files that `check` scores: those on disk, and with `useGitIgnore: false` also the ones that git ignores. */
export async function checkedSource(workspace: Workspace): Promise<Source> {
  const { root, ruleset, workTree } = workspace;
  const entries = new Map<string, Entry>();
  let absent = 0;
  workTree.entries.forEach((entry, path) => {
    if (entry.onDisk) entries.set(path, entry);
    else if (ruleset.covers(path)) absent++;
  });
  if (absent > 0)
    workspace.warn(
      `This sparse checkout leaves out ${plural(absent, 'file')} that the config covers, so the score is of the rest.`,
    );

  if (lastSet(ruleset.root.layer, ({ useGitIgnore }) => useGitIgnore) === false) {
    const { listFolder } = await import('../source/list-folder');
    const withPackages = includeGlobs(ruleset.root.layer)?.some((glob) => glob.includes('node_modules'));
    for (const path of listFolder(root, { useGitIgnore: false, withPackages }))
      entries.set(path, { path, onDisk: true });
  }
  warnOfIdleConfigs(workspace, (absent > 0 ? workTree.entries : entries).keys());
  return { entries, isWorkTree: true };
}
