import { sum } from './collections';
import { type Ruleset, countsPaths } from './config/ruleset';
import type { Metric } from './config/scope';
import type { Adoption } from './results';

/** Returns the ids of the path-only adoption rules that count a path. It need not be a scanned file. */
export function pathAdoptions(ruleset: Ruleset): (path: string) => string[] {
  const rulesIn = new Map(
    ruleset.scopes.map((scope) => [scope, [...scope.rules.values()].filter(countsPaths)]),
  );
  return (path) => {
    const scope = ruleset.scopeOf(path);
    const rules = rulesIn.get(scope) ?? [];
    return rules
      .filter((rule) => rule.includes(path) && !rule.excludes(path) && !scope.excludes(path))
      .map(({ id }) => id);
  };
}

/** `counts` holds the number of matches by rule id. */
export function adoptionOf(metrics: Metric[], counts: ReadonlyMap<string, number>): Adoption[] {
  const total = (ids: string[]): number => sum(ids, (id) => counts.get(id) ?? 0);
  return metrics.map(({ id, label, debtRules, adoptionRules }) => ({
    id,
    label,
    debt: total(debtRules),
    adopted: total(adoptionRules),
  }));
}
