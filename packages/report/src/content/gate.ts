import type { Check, Compare, GateFailure, RuleInfo } from '@nx-debt/core';
import { type RuleGroup, ruleLookup } from './findings';

export const failingProjects = ({ gate }: Check | Compare): Set<string> =>
  new Set(gate.failures.flatMap(({ projects }) => projects));

/** The rules behind the failures that say how to fix them, less those a report has explained already. */
export function rulesToExplain(
  result: Check | Compare,
  failures: GateFailure[],
  explained: RuleGroup[],
): (RuleInfo & { howTo: string })[] {
  const ids = new Set(failures.flatMap(({ rules }) => rules));
  for (const { rule } of explained) ids.delete(rule.id);
  return [...ids]
    .map(ruleLookup(result))
    .filter((rule): rule is RuleInfo & { howTo: string } => !!rule.howTo);
}

/** The rules that the user asked for and that say how to fix their findings, less those that a failed gate explains. */
export function askedRules(result: Check, ids: string[] = []): (RuleInfo & { howTo: string })[] {
  const explained = new Set(result.gate.failures.flatMap(({ rules }) => rules));
  return result.rules.flatMap(({ howTo, ...rule }) =>
    howTo && ids.includes(rule.id) && !explained.has(rule.id) ? { ...rule, howTo } : [],
  );
}
