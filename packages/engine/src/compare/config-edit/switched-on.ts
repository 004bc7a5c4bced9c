import { type Compare, type Match, type PathTest, groupBy, round, scoreOf, sum } from '@nx-debt/core';
import { scoreSource } from '../../workspace/score-source';
import type { Workspace } from '../../workspace/workspace';
import type { Versions } from '../read-changes';
import { type Outcome, withoutTrees } from './hidden-by-config';
import { isLoosened } from './is-loosened';
import { keyOf, located, stockOf } from './stock';

type SwitchedOn = NonNullable<Compare['switchedOn']>;

/** The old findings that today's rules have in the head and the base's do not, by rule. */
export async function switchedOn(
  { today, base }: Record<'today' | 'base', Workspace>,
  { head }: Versions,
  { lists, attribution }: Outcome,
): Promise<SwitchedOn> {
  // An edit tightens the rules where undoing it would loosen them.
  const tightened = (kind: 'file' | 'tree'): string[] =>
    [...head.entries.keys()].filter(
      (path) => attribution.filter(path) && isLoosened(today.ruleset, base.ruleset, path, kind),
    );
  const forTree = tightened('tree');
  const paths = new Set([...tightened('file'), ...forTree]);
  if (paths.size === 0) return [];
  const foundBy = async (workspace: Workspace): Promise<[string, Match][]> => {
    const used = forTree.length > 0 ? workspace : withoutTrees(workspace);
    const { matches } = await scoreSource(used, head, (path) => paths.has(path));
    return [...matches].flatMap(([path, found]) => found.map((match): [string, Match] => [path, match]));
  };

  const was = await foundBy(base);
  const takeKnown = stockOf([...was, ...located([...lists.added, ...lists.movedIntoScope])]);
  // A rule that only got another id brings nothing.
  const takeRenamed = stockOf(
    was
      .filter(([path, { rule }]) => !today.ruleset.reportedRule(path, rule))
      .map(([path, it]) => [path, { ...it, rule: '' }]),
  );
  const brought = (await foundBy(today)).flatMap(([path, match]) => {
    const rule = today.ruleset.reportedRule(path, match.rule);
    if (!rule || match.ignored) return [];
    let count = round(match.count - takeKnown(keyOf(path, match), match.count));
    if (!base.ruleset.rules.some(({ id }) => id === rule.id))
      count = round(count - takeRenamed(keyOf(path, { ...match, rule: '' }), count));
    return count > 0 ? { rule: rule.id, count, score: count * rule.info.debtScore } : [];
  });
  return byRule(brought);
}

/** The findings in the base that an edit of the tools' settings switches on, and those that it switches off. */
export type Switched = Record<'on' | 'off', (SwitchedOn[number] & { path: string })[]>;

/** The tools' own settings are today's in every revision, so no other run shows what an edit of them does. */
export async function switchedInTools(
  workspace: Workspace,
  { base, differing }: Versions,
  filter: PathTest,
): Promise<Switched> {
  const edits = await (await workspace.jobRunner()).settingsEdits({ source: base, differing });
  const onlyIn = (found: [string, Match[]][], other: [string, Match[]][]): Switched['on'] => {
    const takeKnown = stockOf(
      other.flatMap(([path, matches]) => matches.map((it): [string, Match] => [path, it])),
    );
    return found
      .filter(([path]) => filter(path) && !workspace.configFiles.has(path))
      .flatMap(([path, matches]) =>
        matches.flatMap((match) => {
          const rule = match.ignored ? undefined : workspace.ruleset.reportedRule(path, match.rule);
          const count = round(match.count - takeKnown(keyOf(path, match), match.count));
          return rule && count > 0 ? { path, rule: rule.id, count, score: count * rule.info.debtScore } : [];
        }),
      );
  };
  return {
    on: edits.flatMap(({ own, todays }) => onlyIn(todays, own)),
    off: edits.flatMap(({ own, todays }) => onlyIn(own, todays)),
  };
}

/** Adds up the entries of each rule, worst first. */
export function byRule(brought: SwitchedOn): SwitchedOn {
  return [...groupBy(brought, ({ rule }) => rule)]
    .map(([rule, own]) => ({ rule, count: sum(own, ({ count }) => count), score: scoreOf(own) }))
    .sort((a, b) => b.score - a.score);
}
