import { DebtError, type Finding, type Match, byPosition, groupBy, toFinding } from '@nx-debt/core';
import { scan } from '../scan/scan';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { Review, ReviewedFinding, TreeReview } from './analyzer';
import { judgeDraft } from './judge-draft';
import type { Base } from './kept-base';

/** The base, or why there is none. */
export type MaybeBase = Base | DebtError;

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
      const asAdded = addedAt.get(placeOf(finding))?.pop();
      const { count, score } = asAdded ?? finding;
      return { ...finding, count, score, info: rule.info, isNew: asAdded !== undefined };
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
  const judged = base instanceof DebtError ? undefined : await judgeDraft(workspace, base, 'file', unsaved);
  const { results } = await scan(
    workspace,
    entries.filter(({ path }) => ruleset.covers(path)),
  );
  const findings = [...results].map(
    ([{ path }, { matches }]) => [path, label(workspace, path, matches, judged?.added.get(path))] as const,
  );
  const review = { findings: new Map(findings), hasTreeRules: hasTreeRules(ruleset) };
  if (base instanceof DebtError) return { ...review, noBase: base.message };
  return { ...review, base: { ...base.sides.base }, delta: judged?.delta ?? 0 };
}

/** The findings of the tree rules in the saved files. */
export async function reviewTree(workspace: Workspace, base: MaybeBase): Promise<TreeReview> {
  const judged = base instanceof DebtError ? undefined : await judgeDraft(workspace, base, 'tree');
  const after = judged?.treeMatches ?? (await workspace.treeMatches(workspace.workTree));
  return {
    findings: new Map(
      [...after].map(([path, matches]) => [path, label(workspace, path, matches, judged?.added.get(path))]),
    ),
    delta: judged?.delta ?? 0,
  };
}
