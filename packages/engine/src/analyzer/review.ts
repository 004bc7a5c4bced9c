import { DebtError, type Finding, type Match, byPosition, groupBy, toFinding } from '@nx-debt/core';
import { scan } from '../scan/scan';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { Review, ReviewedFinding, TreeReview } from './analyzer';
import { type JudgedHalf, judgeDraft, judgeSaved } from './judge-draft';
import type { ResolvedBase } from './kept-base';

/** The base, or why there is none. */
export type MaybeBase = ResolvedBase | DebtError;

/** What the gate needs of a tree review, kept out of the public type. */
const parts = new WeakMap<TreeReview, JudgedHalf>();

const placeOf = ({ rule, line, column, endLine, endColumn, message }: Finding): string =>
  JSON.stringify([rule, line, column, endLine, endColumn, message]);

/** A new finding has the count and the score that `compare` gives it: of a size limit, only the growth is new. */
function label(
  { ruleset }: Workspace,
  matchesByPath: Iterable<[string, Match[]]>,
  part?: JudgedHalf,
): Map<string, ReviewedFinding[]> {
  const addedAt = groupBy(part?.lists.added ?? [], (it) => it.path + placeOf(it));
  const labelled = (path: string, match: Match): ReviewedFinding | never[] => {
    const rule = match.ignored ? undefined : ruleset.reportedRule(path, match.rule);
    if (!rule) return [];
    const finding = { ...toFinding(match, rule), info: rule.info };
    const added = addedAt.get(path + placeOf(finding))?.pop();
    if (!added) return { ...finding, isNew: false };
    return { ...finding, count: added.count, score: added.score, project: added.project, isNew: true };
  };
  return new Map(
    [...matchesByPath].map(([path, matches]) => [
      path,
      matches.flatMap((match) => labelled(path, match)).sort(byPosition),
    ]),
  );
}

function newlyHidden({ ruleset }: Workspace, part?: JudgedHalf): Map<string, ReviewedFinding[]> {
  const rules = (part?.settings.rulesets ?? []).flatMap((it) => it.rules);
  const findings = (part?.lists.hidden ?? []).flatMap((finding) => {
    if (!finding.isNew || finding.hasReason) return [];
    const rule =
      ruleset.reportedRule(finding.path, finding.rule) ?? rules.find(({ id }) => id === finding.rule);
    return rule ? { ...finding, info: rule.info } : [];
  });
  return groupBy(findings, ({ path }) => path);
}

/** The findings of the file rules at some paths. `workspace` has the unsaved texts. */
export async function reviewFiles(
  workspace: Workspace,
  base: MaybeBase,
  paths: string[],
  tree?: TreeReview,
): Promise<Omit<Review, 'failures'>> {
  const { ruleset, workTree } = workspace;
  const entries = paths.flatMap((path) => workTree.entries.get(path) ?? []);
  const unsaved = entries.flatMap(({ path, bytes }) => (bytes ? path : []));
  const draft =
    base instanceof DebtError
      ? undefined
      : await judgeDraft(workspace, base, unsaved, tree && parts.get(tree));
  const { results } = await scan(
    workspace,
    entries.filter(({ path }) => ruleset.covers(path)),
  );
  const matches = [...results].map(([{ path }, { matches }]): [string, Match[]] => [path, matches]);
  const review = {
    findings: label(workspace, matches, draft),
    hidden: newlyHidden(workspace, draft),
    hasTreeRules: hasTreeRules(ruleset),
  };
  if (base instanceof DebtError) return { ...review, editsConfig: false, noBase: base.message };
  return {
    ...review,
    editsConfig: base.edits.length > 0,
    base: { ...base.sides.base },
    delta: draft?.delta ?? 0,
    gate: draft?.gate,
  };
}

/** The findings of the tree rules in the saved files. */
export async function reviewTree(workspace: Workspace, base: MaybeBase): Promise<TreeReview> {
  const part = base instanceof DebtError ? undefined : await judgeSaved(workspace, base);
  const after = part?.judged.today.tree.after ?? (await workspace.treeMatches(workspace.workTree));
  const review = {
    findings: label(workspace, after, part),
    hidden: newlyHidden(workspace, part),
    delta: part?.delta ?? 0,
  };
  if (part) parts.set(review, part);
  return review;
}
