import { includeGlobs, including, lastSet, plural } from '@nx-debt/core';
import type { Entry, Source } from '../../git/source';
import { warnOfIdleConfigs } from '../../workspace/config-warnings';
import type { Workspace } from '../../workspace/workspace';

/** The files that the config covers and a sparse checkout leaves out. */
export function notCheckedOut({ ruleset, workTree }: Workspace): string[] {
  const absent: string[] = [];
  for (const { path, onDisk } of workTree.entries.values())
    if (!onDisk && ruleset.covers(path)) absent.push(path);
  return absent;
}

/** An ignored dot folder, such as `.next`, holds a tool's output, so wildcards do not enter it. */
async function withIgnoredFiles({ root, ruleset, workTree }: Workspace): Promise<string[]> {
  const { listFolder } = await import('../../git/list-folder');
  const withPackages = includeGlobs(ruleset.root.layer)?.some((glob) => glob.includes('node_modules'));
  const namedIn = ruleset.scopes.map(({ layer, folder }) => including(includeGlobs(layer) ?? [], folder));
  return listFolder(root, { useGitIgnore: false, withPackages }).filter(
    (path) => !/(^|\/)\./.test(path) || workTree.entries.has(path) || namedIn.some((names) => names(path)),
  );
}

/** The files that `check` scores: those on disk, and with `useGitIgnore: false` also the ones that git ignores. */
export async function checkedSource(workspace: Workspace): Promise<Source> {
  const { ruleset, workTree } = workspace;
  const entries = new Map<string, Entry>();
  workTree.entries.forEach((entry, path) => entry.onDisk && entries.set(path, entry));
  const absent = notCheckedOut(workspace);
  if (absent.length > 0)
    workspace.warn(
      `This sparse checkout leaves out ${plural(absent.length, 'file')} that the config covers, so the score is of the rest.`,
    );
  if (lastSet(ruleset.root.layer, ({ useGitIgnore }) => useGitIgnore) === false)
    for (const path of await withIgnoredFiles(workspace)) entries.set(path, { path, onDisk: true });
  warnOfIdleConfigs(workspace, [...entries.keys(), ...absent]);
  return { entries, isWorkTree: true };
}
