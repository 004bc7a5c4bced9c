import {
  type Compare,
  DebtError,
  type Finding,
  type Match,
  type RuleInfo,
  byPosition,
  groupBy,
  round,
  toFinding,
} from '@nx-debt/core';
import { compare } from '../compare/compare';
import { scan } from '../scan/scan';
import type { Place } from '../source/read-entries';
import type { Source } from '../source/source';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { Review, ReviewedFinding, TreeReview } from './analyzer';
import type { Base } from './kept-base';

/** The base, or why there is none. */
export type MaybeBase = Base | DebtError;

export const compareWith = (workspace: Workspace & Place, { sides, base }: Base): Promise<Compare> =>
  compare(workspace, workspace.options, { sides, base, head: Promise.resolve(workspace.workTree) });

/** Running the base's configs takes a process, which is too slow for a key, and changes nothing in what is new. */
const quickCompare = (workspace: Workspace & Place, { sides, base }: Base): Promise<Compare> =>
  compare(workspace, workspace.options, {
    sides,
    base,
    head: Promise.resolve(workspace.workTree),
    skipsBaseRules: true,
  });

const placeOf = ({ rule, line, column, endLine, endColumn, message }: Finding): string =>
  JSON.stringify([rule, line, column, endLine, endColumn, message]);

/** A new finding has the count and the score that `compare` gives it: of a size limit, only the growth is new. */
function label(
  { ruleset }: Workspace,
  path: string,
  matches: Match[],
  added: Finding[] = [],
): ReviewedFinding[] {
  const addedAt = groupBy(added, placeOf);
  return matches
    .flatMap((match) => {
      const rule = match.ignored ? undefined : ruleset.reportedRule(path, match.rule);
      if (!rule) return [];
      const finding = toFinding(match, rule);
      const twin = addedAt.get(placeOf(finding))?.pop();
      const { count, score } = twin ?? finding;
      const info: RuleInfo = rule.info;
      return { ...finding, count, score, info, isNew: twin !== undefined };
    })
    .sort(byPosition);
}

const addedByPath = (result?: Compare): Map<string, Finding[]> =>
  groupBy(result?.added ?? [], (it) => it.path);

/** The findings of the file rules at some paths. `workspace` has the unsaved texts. */
export async function reviewFiles(
  workspace: Workspace,
  base: MaybeBase,
  paths: string[],
): Promise<Omit<Review, 'failures'>> {
  const { ruleset, workTree } = workspace;
  const hasBase = !(base instanceof DebtError);
  const result = hasBase ? await quickCompare({ ...workspace, keptBlobs: base.keptBlobs }, base) : undefined;
  const entries = paths.flatMap((path) => (ruleset.covers(path) && workTree.entries.get(path)) || []);
  const { results } = await scan(workspace, entries);
  const added = addedByPath(result);
  const findings = [...results].map(
    ([{ path }, { matches }]) => [path, label(workspace, path, matches, added.get(path))] as const,
  );
  return {
    findings: new Map(findings),
    ...(hasBase ? { compare: result } : { noBase: base.message }),
    hasTreeRules: hasTreeRules(ruleset),
  };
}

/** The findings of the tree rules in the saved files. */
export async function reviewTree(workspace: Workspace, base: MaybeBase): Promise<TreeReview> {
  const { workTree } = workspace;
  const inWorkTree = await workspace.treeMatches(workTree);
  const treeMatches = async (source: Source): Promise<Map<string, Match[]>> =>
    source === workTree ? inWorkTree : workspace.treeMatches(source);
  const hasBase = !(base instanceof DebtError);
  const whole = hasBase ? await quickCompare({ ...workspace, treeMatches }, base) : undefined;
  const rest = hasBase
    ? await quickCompare({ ...workspace, treeMatches: async () => new Map() }, base)
    : undefined;
  const added = addedByPath(whole);
  return {
    findings: new Map(
      [...inWorkTree].map(([path, matches]) => [path, label(workspace, path, matches, added.get(path))]),
    ),
    delta: round((whole?.delta ?? 0) - (rest?.delta ?? 0)),
  };
}
