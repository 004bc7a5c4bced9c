import type { ChangedFile, Match, Version } from '@nx-debt/core';
import type { Workspace } from '../workspace/workspace';
import type { TreeMatches } from './scan-changes';

/** A tree rule can change its mind about a file that did not change. */
export function pathsJudgedAnew({ before, after }: TreeMatches): Set<string> {
  const verdict = (matches?: Match[]): string => JSON.stringify(matches ?? []);
  return new Set(
    [...before.keys(), ...after.keys()].filter(
      (path) => verdict(before.get(path)) !== verdict(after.get(path)),
    ),
  );
}

/** A policy may blame a folder, or a file for being missing. */
export function withoutFile(
  workspace: Workspace,
  tree: TreeMatches,
  paths: Set<string>,
  files: ChangedFile[],
): ChangedFile[] {
  const known = {
    before: new Set(files.map((it) => it.before?.path)),
    after: new Set(files.map((it) => it.after?.path)),
  };
  const versionOf = (side: keyof TreeMatches, path: string): Version | undefined => {
    const matches = tree[side].get(path)?.filter(({ rule }) => workspace.ruleset.reportedRule(path, rule));
    return matches && !known[side].has(path) ? { path, content: '', matches } : undefined;
  };
  return [...paths]
    .map((path) => ({ before: versionOf('before', path), after: versionOf('after', path) }))
    .filter((it) => it.before ?? it.after);
}
