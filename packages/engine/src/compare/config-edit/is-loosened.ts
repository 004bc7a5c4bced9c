import { type Rule, type RuleKind, type Ruleset, appliesAt } from '@nx-debt/core';

/** The fields of a rule that have no say in what it matches in a file. */
const NOT_MATCHING = new Set(
  'title description howTo tags examples fix debtScore severity budget deadline startTrackingDate include exclude enabled'.split(
    ' ',
  ),
);

const matchers = new WeakMap<Rule, string>();

function matcherOf(rule: Rule): string {
  if (!matchers.has(rule)) {
    const fields = Object.entries(rule.draft.fields).filter(([key]) => !NOT_MATCHING.has(key));
    const asText = (_: string, value: unknown): unknown =>
      typeof value === 'function' || typeof (value as RegExp | null)?.exec === 'function'
        ? String(value)
        : value;
    matchers.set(rule, JSON.stringify(fields.sort(), asText));
  }
  return matchers.get(rule) as string;
}

/** Whether today's configs no longer run one of the base's rules on a path, or run it with another matcher. */
export function isLoosened(base: Ruleset, today: Ruleset, path: string, kind: RuleKind): boolean {
  const [was, is] = [base.scopeOf(path), today.scopeOf(path)];
  return base.rulesIn(was, kind).some((rule) => {
    if (rule.isAdoption || !appliesAt(base, rule.id, path)) return false;
    const now = is.rules.get(rule.id);
    return (
      !now ||
      !appliesAt(today, rule.id, path) ||
      matcherOf(now) !== matcherOf(rule) ||
      (rule.isPathOnly && rule.includes(path) && !now.includes(path)) ||
      is.limits.maxFileBytes < was.limits.maxFileBytes
    );
  });
}
