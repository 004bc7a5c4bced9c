import type { Match } from '@nx-debt/core';
import type { Workspace } from './workspace';

/** What the `eslintRules` would match in a text if it were saved at a path. */
export async function lintText(
  { workTree, ruleset, treeMatches }: Workspace,
  path: string,
  text: string,
): Promise<Match[]> {
  if (!ruleset.rulesFor(path, 'tree').some(({ matchESLintRule }) => matchESLintRule)) return [];
  const entries = new Map(workTree.entries).set(path, { path, bytes: Buffer.from(text), isUnsaved: true });
  const found = await treeMatches(
    { entries, isWorkTree: true },
    { kind: 'eslint', wanted: (it) => it === path },
  );
  return found.get(path) ?? [];
}
