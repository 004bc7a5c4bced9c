import {
  DebtError,
  type Finding,
  type Match,
  byPosition,
  groupBy,
  round,
  scoreOf,
  toFinding,
} from '@nx-debt/core';
import type { Attribution } from '../compare/attribute';
import { gatedIn, toGated } from '../compare/build-compare';
import { type Judged, judgeChange } from '../compare/judge-change';
import { listChanges } from '../compare/list-changes';
import { scan } from '../scan/scan';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { Review, ReviewedFinding, TreeReview } from './analyzer';
import type { Base } from './kept-base';

/** The base, or why there is none. */
export type MaybeBase = Base | DebtError;

/** An editor shows no projects, owners or gate, and working them out would slow every keystroke. */
const unattributed = ({ ruleset }: Workspace): Attribution => ({
  ruleset,
  projectOf: () => '',
  ownersOf: () => undefined,
  filter: () => true,
});

/** The part of `compare` that says which findings are added, by path. */
async function judge(
  workspace: Workspace,
  base: Base,
  unsaved: string[] = [],
): Promise<Judged & { added: Map<string, Finding[]> }> {
  const differing = new Set([...base.differing, ...unsaved]);
  const judged = await judgeChange(workspace, { base: base.files, head: workspace.workTree, differing });
  const { added } = listChanges(unattributed(workspace), judged.changes);
  return { ...judged, added: groupBy(added, ({ path }) => path) };
}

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
      return { ...finding, count, score, info: rule.info, isNew: twin !== undefined };
    })
    .sort(byPosition);
}

/** The findings of the file rules at some paths. `workspace` has the unsaved texts. */
export async function reviewFiles(
  workspace: Workspace,
  base: MaybeBase,
  paths: string[],
): Promise<Omit<Review, 'failures'>> {
  const { ruleset, workTree } = workspace;
  const entries = paths.flatMap((path) => workTree.entries.get(path) ?? []);
  const unsaved = entries.flatMap(({ path, bytes }) => (bytes ? path : []));
  const judged = base instanceof DebtError ? undefined : await judge(workspace, base, unsaved);
  const { results } = await scan(
    workspace,
    entries.filter(({ path }) => ruleset.covers(path)),
  );
  const findings = [...results].map(
    ([{ path }, { matches }]) => [path, label(workspace, path, matches, judged?.added.get(path))] as const,
  );
  const review = { findings: new Map(findings), hasTreeRules: hasTreeRules(ruleset) };
  if (base instanceof DebtError) return { ...review, noBase: base.message };
  const scoreOn = (side: 'before' | 'after'): number =>
    scoreOf(judged?.files.flatMap((file) => gatedIn(unattributed(workspace), file[side])) ?? []);
  return { ...review, base: { ...base.sides.base }, delta: round(scoreOn('after') - scoreOn('before')) };
}

/** The findings of the tree rules in the saved files. */
export async function reviewTree(workspace: Workspace, base: MaybeBase): Promise<TreeReview> {
  const judged = base instanceof DebtError ? undefined : await judge(workspace, base);
  const after = judged?.tree.after ?? (await workspace.treeMatches(workspace.workTree));
  const scoreIn = (tree: Map<string, Match[]>): number =>
    scoreOf([...tree].flatMap(([path, matches]) => toGated(unattributed(workspace), path, matches)));
  return {
    findings: new Map(
      [...after].map(([path, matches]) => [path, label(workspace, path, matches, judged?.added.get(path))]),
    ),
    delta: round(scoreIn(after) - scoreIn(judged?.tree.before ?? after)),
  };
}
