import {
  type ChangedFile,
  type ChangedFinding,
  type Gate,
  type Gated,
  type Rule,
  type Ruleset,
  compareGate,
  familyOf,
} from '@nx-debt/core';
import type { CompareOptions } from '../options';
import type { Source } from '../source/source';
import { scoreSource } from '../workspace/score-source';
import type { Workspace } from '../workspace/workspace';
import type { Attribution } from './attribute';
import { gatedIn, toGated } from './build-compare';
import type { Judged } from './judge-change';
import type { Outcome } from './config-edit';

/** A new file that is too large is most often a picture or data, so only a script counts. */
function isNewlyUnscanned({ ruleset, filter }: Attribution, { before, after }: ChangedFile): boolean {
  if (!after?.isSkipped || !ruleset.covers(after.path) || !filter(after.path)) return false;
  const isRead = ruleset.rulesFor(after.path, 'file').some(({ isPathOnly }) => !isPathOnly);
  return isRead && (before ? !before.isSkipped : familyOf(after.path) === 'script');
}

/** The files that a tool can no longer judge, such as for a syntax error. */
function newlyUnjudged({ filter }: Attribution, { tree, files }: Judged): string[] {
  const previousPaths = new Map(files.map(({ before, after }) => [after?.path, before?.path]));
  return [...(tree.after.unjudged ?? [])].filter(
    (path) => filter(path) && !tree.before.unjudged?.has(previousPaths.get(path) ?? path),
  );
}

export function applyGate(
  workspace: Workspace,
  { failOn, strict }: CompareOptions,
  {
    head,
    judged,
    lists,
    attribution,
    baseRuleset,
    moves,
  }: Outcome & { head: Source; baseRuleset?: Ruleset; moves: Map<string, string> },
): Promise<Gate> {
  const { ruleset, projectOf } = attribution;
  const { files } = judged;
  const previousPaths = new Map(files.map(({ before, after }) => [after?.path, before?.path]));
  // A hidden finding may be of a rule that only its file's old folder has, or only the base's config.
  const ruleOf = ({ path, rule: id }: ChangedFinding): Rule =>
    (ruleset.reportedRule(path, id) ??
      baseRuleset?.reportedRule(path, id) ??
      ruleset.reportedRule(previousPaths.get(path) ?? path, id) ??
      [...ruleset.rules, ...(baseRuleset?.rules ?? [])].find((it) => it.id === id)) as Rule;
  const asGated = <T extends ChangedFinding>(finding: T): Omit<T, 'rule'> & Gated => ({
    ...finding,
    rule: ruleOf(finding),
    scope: ruleset.scopeOf(finding.path),
  });
  const unscanned = files.flatMap((file) =>
    isNewlyUnscanned(attribution, file) ? (file.after?.path ?? []) : [],
  );
  return compareGate({
    added: lists.added.map(asGated),
    fixed: lists.fixed.map(asGated),
    hidden: lists.hidden.filter(({ isNew }) => isNew).map(asGated),
    unscanned: [...new Set([...unscanned, ...newlyUnjudged(attribution, judged)])].map((path) => ({
      path,
      project: projectOf(path),
    })),
    before: files.flatMap((file) => gatedIn(attribution, file.before)),
    after: files.flatMap((file) => gatedIn(attribution, file.after)),
    async everything() {
      const treeMatches = judged.isNarrowed ? workspace.treeMatches : async () => judged.tree.after;
      const { matches } = await scoreSource({ ...workspace, treeMatches }, head, () => true);
      return [...matches].flatMap(([path, found]) => toGated(attribution, path, found));
    },
    formerFolders: moves,
    ruleset,
    baseRuleset,
    failOn,
    strict,
  });
}
