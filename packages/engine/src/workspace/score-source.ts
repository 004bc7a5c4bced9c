import { type Match, type PathTest, type Skipped, type Stats, byText } from '@nx-debt/core';
import { ahead } from '../ahead';
import { type Scan, type ScanHooks, scan } from '../scan/scan';
import type { Entry, Source } from '../git/source';
import type { TreeResult } from '../tools/job';
import { mayHaveReaders } from './find-readers';
import { type Workspace, hasTreeRules } from './workspace';

export interface SourceMatches {
  /** Of file rules and tree rules, for the paths that have any. */
  matches: Map<string, Match[]>;
  skipped: Skipped[];
  stats: Stats;
}

function skippedOf({ skipped }: Scan): Skipped[] {
  return [...skipped].map(([{ path }, reason]) => ({ path, reason })).sort((a, b) => byText(a.path, b.path));
}

/** Applies all rules to the files of a source that pass the filter. */
export async function scoreSource(
  workspace: Workspace,
  source: Source,
  filter: PathTest,
  hooks?: ScanHooks,
): Promise<SourceMatches> {
  const entries: Entry[] = [];
  for (const entry of source.entries.values())
    if (workspace.ruleset.covers(entry.path) && filter(entry.path)) entries.push(entry);
  const runTreeRules = (): Promise<TreeResult> => workspace.treeMatches(source, { wanted: filter });
  // A scan that finds a reader starts the call again, and must leave no tool running.
  const fromTree = hasTreeRules(workspace.ruleset) && !mayHaveReaders(workspace) && ahead(runTreeRules());
  const scanned = await scan(workspace, entries, hooks);
  const matches = new Map<string, Match[]>();
  scanned.results.forEach(
    (result, { path }) => result.matches.length > 0 && matches.set(path, result.matches),
  );
  for (const [path, found] of await (fromTree || runTreeRules()))
    if (filter(path)) matches.set(path, [...(matches.get(path) ?? []), ...found]);
  return { matches, skipped: skippedOf(scanned), stats: scanned.stats };
}
