import type { Rule, Ruleset, JobKind } from '@nx-debt/core';
import type { RuleSource } from './rule-source';

/** Each loads when a config first uses it. */
const RULE_SOURCES: Record<JobKind, () => RuleSource> = {
  eslint: () => (require('./eslint/eslint.lazy') as typeof import('./eslint/eslint.lazy')).eslint,
  policy: () => (require('./policies.lazy') as typeof import('./policies.lazy')).policies,
  tool: () => (require('./tools/tools.lazy') as typeof import('./tools/tools.lazy')).tools,
  typescript: () =>
    (require('./typescript/typescript.lazy') as typeof import('./typescript/typescript.lazy')).typescript,
  uncached: () => (require('./uncached.lazy') as typeof import('./uncached.lazy')).uncached,
};

/** The sources that any of the rules belong to, in a fixed order. */
export function sourcesOf(rules: Iterable<{ source?: JobKind }>): [JobKind, RuleSource][] {
  const names = new Set([...rules].flatMap(({ source }) => source ?? []));
  return [...names].sort().map((name) => [name, RULE_SOURCES[name]()]);
}

export const treeRules = (ruleset: Ruleset): Rule[] => [
  ...new Set(ruleset.scopes.flatMap((scope) => ruleset.rulesIn(scope, 'tree'))),
];
