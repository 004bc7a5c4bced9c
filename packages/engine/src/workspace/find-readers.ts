import type { PathTest, Rule } from '@nx-debt/core';
import type { Source } from '../git/source';
import { scan } from '../scan/scan';
import type { Workspace } from './workspace';

const hasFunction = (rules: Rule[]): boolean => rules.some(({ matchRule }) => matchRule);

/** Whether a file rule may yet be seen to read other files. */
export const mayHaveReaders = ({ ruleset, files }: Workspace): boolean =>
  ruleset.scopes.some((scope) => hasFunction(ruleset.rulesIn(scope, 'file'))) && files.canRead;

/**
 * Tries the functions on files that the caller would not scan, and so throws `ReadersFound` if one reads. A change that
 * only deletes a test must still call the rule that looks for it.
 */
export async function findReaders(workspace: Workspace, source: Source, filter: PathTest): Promise<void> {
  if (!mayHaveReaders(workspace)) return;
  const { ruleset } = workspace;
  const entries = [...source.entries.values()].filter(
    ({ path }) => ruleset.covers(path) && filter(path) && hasFunction(ruleset.rulesFor(path, 'file')),
  );
  await scan({ ...workspace, warn: () => {} }, entries, { isTrial: true });
}
