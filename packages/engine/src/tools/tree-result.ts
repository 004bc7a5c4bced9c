import { type Match, type Ruleset, groupBy, isBlockerAt } from '@nx-debt/core';
import type { Coverage, Findings, TreeResult } from './job';

/** One rule may have several jobs, as when each project's config gives it a tool. */
function joinCoverage(list: Coverage<string[]>[]): Coverage {
  return {
    judged: list.every(({ judged }) => judged)
      ? new Set(list.flatMap(({ judged = [] }) => judged))
      : undefined,
    unjudged: new Set(list.flatMap(({ unjudged }) => unjudged)),
    checksAt: (path) => list.flatMap(({ checksAt }) => checksAt?.(path) ?? []),
    exitCode: list.reduce((bits, { exitCode = 0 }) => bits | exitCode, 0),
  };
}

/** What a blocker has, no other rule of its tool counts again. */
function withoutRepeats(ruleset: Ruleset, path: string, matches: Match[]): Match[] {
  const { rules } = ruleset.scopeOf(path);
  const keyOf = ({ rule, code, message, line, column }: Match): string => {
    const { name, command } = rules.get(rule)?.tool ?? {};
    return [name ?? command?.[0] ?? rule, code ?? message, line, column].join();
  };
  const blocking = matches.filter(({ rule }) => isBlockerAt(ruleset, rule, path));
  const owners = new Map(blocking.toReversed().map((it) => [keyOf(it), it.rule]));
  return owners.size > 0 ? matches.filter((it) => (owners.get(keyOf(it)) ?? it.rule) === it.rule) : matches;
}

/** Joins the findings of all jobs on one tree. */
export function toTreeResult(ruleset: Ruleset, found: Findings[]): TreeResult {
  const byPath = groupBy(
    found.flatMap(({ matches }) => matches),
    ([path]) => path,
  );
  const result: TreeResult = new Map(
    [...byPath].map(([path, lists]) => [
      path,
      withoutRepeats(
        ruleset,
        path,
        lists.flatMap(([, matches]) => matches),
      ),
    ]),
  );
  const ofJobs = found.flatMap(({ coverage }) => coverage ?? []);
  const ids = new Set(ofJobs.flatMap(({ rules }) => rules));
  const ofRules = new Map(
    [...ids].map((id) => [id, joinCoverage(ofJobs.filter(({ rules }) => rules.includes(id)))]),
  );
  result.coverageOf = (rule) => ofRules.get(rule);
  result.unjudged = new Set(ofJobs.flatMap(({ unjudged }) => unjudged));
  result.swapped = new Map();
  for (const { swapped = [], coverage } of found)
    for (const path of swapped)
      result.swapped.set(path, [...(result.swapped.get(path) ?? []), ...(coverage?.rules ?? [])]);
  return result;
}
