import {
  type ChangedFile,
  type Match,
  type Ruleset,
  type Stats,
  type Version,
  appliesAt,
  nameOf,
} from '@nx-debt/core';
import { scan } from '../scan/scan';
import type { Entry } from '../source/source';
import type { Workspace } from '../workspace/workspace';
import type { FileChange, Side } from './read-changes';

export type TreeMatches = Record<keyof FileChange, Map<string, Match[]>>;

const OTHER = { before: 'after', after: 'before' } as const;
const SIDES = ['before', 'after'] as const;

/**
 * Of the matches that this content would have at the file's other path, those that it lacks here only because
 * of where it lies. A new name is different: `a.js` becoming `a.ts` really fixes a rule against JavaScript.
 */
function ghostsOf(ruleset: Ruleset, here: Side, there: Side, own: Match[], elsewhere: Match[]): Match[] {
  const isSameName = nameOf(here.path).toLowerCase() === nameOf(there.path).toLowerCase();
  const matching = new Set(own.map(({ rule }) => rule));
  return elsewhere.filter(
    ({ rule }) => !appliesAt(ruleset, rule, here.path) || (isSameName && !matching.has(rule)),
  );
}

/** Scans both versions of each changed file. Only the matches of reported rules are kept. */
export async function scanChanges(
  workspace: Workspace,
  changes: FileChange[],
  tree: TreeMatches,
): Promise<{ files: ChangedFile[]; stats: Stats }> {
  const { ruleset } = workspace;
  const entries: Entry[] = [];
  const atOtherPath = new Map<Side, Entry>();
  for (const change of changes) {
    for (const name of SIDES) {
      const [side, other] = [change[name], change[OTHER[name]]];
      if (!side || side.skipped) continue;
      if (ruleset.covers(side.path)) entries.push(side.entry);
      if (other && other.path !== side.path && ruleset.covers(other.path))
        atOtherPath.set(side, { ...side.entry, path: other.path });
    }
  }
  const { results, stats } = await scan(workspace, [...entries, ...atOtherPath.values()]);

  const reported = (path: string, matches: Match[] = []): Match[] =>
    matches.filter(({ rule }) => ruleset.reportedRule(path, rule));
  const versionOf = (change: FileChange, name: keyof FileChange): Version | undefined => {
    const [side, other] = [change[name], change[OTHER[name]]];
    if (!side) return undefined;
    const { path } = side;
    const own = reported(path, results.get(side.entry)?.matches);
    const ghosts = other
      ? ghostsOf(
          ruleset,
          side,
          other,
          own,
          reported(other.path, results.get(atOtherPath.get(side) as Entry)?.matches),
        )
      : [];
    return {
      path,
      content: side.text ?? '',
      matches: [...own, ...reported(path, tree[name].get(path))],
      ghosts,
      isSkipped: side.skipped !== undefined,
    };
  };
  return {
    files: changes.map((change) => ({
      before: versionOf(change, 'before'),
      after: versionOf(change, 'after'),
    })),
    stats,
  };
}
