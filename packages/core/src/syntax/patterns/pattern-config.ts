import type { NapiConfig, Rule } from '@ast-grep/napi';
import type { StyleDialect } from '../../languages';
import type { SyntaxPattern } from '../../match/helper-types';

export interface PatternConfig extends Pick<NapiConfig, 'rule' | 'constraints' | 'utils'> {
  skipGenerated?: boolean;
  /** A JavaScript regex. Each of its matches in a matched node is a finding, in place of the node. */
  narrowTo?: string;
  /** Only stylesheets in this language are searched, whether they are files or parts of one. */
  dialect?: StyleDialect;
  /** The one kind of file that the rule includes. It settles what `width: $A` or `scale($A)` means. */
  only?: 'scripts' | 'styles';
}

export const CONFIG_KEYS = ['rule', 'constraints', 'utils', 'skipGenerated', 'narrowTo', 'dialect'];

/** Brings the three ways to write a pattern to the fullest one. */
export function toConfig(pattern: SyntaxPattern): PatternConfig {
  if (typeof pattern === 'string') return { rule: { pattern } };
  return ('rule' in pattern ? pattern : { rule: pattern }) as unknown as PatternConfig;
}

const ENDINGS = {
  scripts: /\.(\{?([cm]?[jt]sx?|\[[jt]{2}\]sx?)[,}]?)+$/,
  styles: /\.(\{?(s?css|less)[,}]?)+$/,
};

/** The pattern of a rule with these `include` globs. */
export function forFiles(pattern: SyntaxPattern, include: string[]): SyntaxPattern {
  const globs = include.filter((glob) => !glob.startsWith('!'));
  const only = Object.entries(ENDINGS).find(([, ending]) => globs.every((glob) => ending.test(glob)))?.[0];
  return only && globs.length > 0 ? { ...toConfig(pattern), only } : pattern;
}

/** The values of those keys in a rule object, at any depth. */
export function valuesOf(rule: unknown, keys: string[]): unknown[] {
  if (typeof rule !== 'object' || rule === null) return [];
  return Object.entries(rule).flatMap(([key, value]) => [
    ...(keys.includes(key) ? [value] : []),
    ...valuesOf(value, keys),
  ]);
}

const RULE_KEYS = [
  'all',
  'any',
  'not',
  'inside',
  'has',
  'precedes',
  'follows',
  'stopBy',
  'nthChild',
  'ofRule',
];

/** A copy of the config in which `change` has been applied to each rule, the inner ones first. */
export function mapRules({ rule, constraints, utils }: NapiConfig, change: (rule: Rule) => Rule): NapiConfig {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(value).map(([key, inner]) => [
      key,
      RULE_KEYS.includes(key) ? visit(inner) : inner,
    ]);
    return change(Object.fromEntries(entries) as Rule);
  };
  const visitEach = (rules: object): Record<string, Rule> =>
    Object.fromEntries(Object.entries(rules).map(([name, it]) => [name, visit(it) as Rule]));
  return {
    rule: visit(rule) as Rule,
    ...(constraints && { constraints: visitEach(constraints) }),
    ...(utils && { utils: visitEach(utils) }),
  };
}

/** The rule with one more condition: any of these. It comes first, so that the others see its metavariables. */
export const withAny = (rule: Rule, any: Rule[]): Rule => ({ ...rule, all: [{ any }, ...(rule.all ?? [])] });
