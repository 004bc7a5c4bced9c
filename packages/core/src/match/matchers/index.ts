import { toList } from '../../collections';
import type { RuleConfig } from '../../config/rule-schemas';
import { hasName } from '../../syntax';
import type { SyntaxPattern } from '../helper-types';
import { from } from './from';
import { imports } from './imports';
import type { Finder, Matcher } from './matcher';
import { maxLines } from './max-lines';
import { pattern } from './pattern';
import { regex } from './regex';
import { text } from './text';
import { uses } from './uses';

export type { Finder };

/** The matchers that a config gives as data, by their keys in the rule's schema. */
const TABLE = { text, regex, imports, uses, pattern, from, maxLines } satisfies {
  [Key in keyof RuleConfig]?: Matcher<Exclude<RuleConfig[Key], unknown[] | undefined>>;
};
const matchers: Partial<Record<string, Matcher<unknown>>> = TABLE;

type DeclaredKey = keyof typeof TABLE;
export const DECLARED_KEYS = Object.keys(TABLE) as DeclaredKey[];

const keysIn = (rule: RuleConfig): DeclaredKey[] => DECLARED_KEYS.filter((key) => rule[key] !== undefined);

/** Whether two keys make one matcher, so that a later config can change one and keep the other. */
export const goTogether = (a: string, b: string): boolean =>
  a === b || matchers[a]?.refines === b || matchers[b]?.refines === a;

export function findersOf(rule: RuleConfig): Finder[] {
  const keys = keysIn(rule);
  return keys
    .filter((key) => !keys.some((other) => TABLE[other].refines === key))
    .flatMap((key) => matchers[key]?.prepare(toList<unknown>(rule[key]), rule) ?? []);
}

export function* matcherProblems(rule: RuleConfig): Generator<{ key: string; text: string }> {
  const keys = keysIn(rule);
  if (rule.from !== undefined && !toList<SyntaxPattern>(rule.pattern).every(hasName))
    yield { key: 'from', text: 'the pattern must be code with an imported name in it, such as "isNil($A)".' };
  for (const key of keys) {
    for (const value of toList<unknown>(rule[key])) {
      const problem = matchers[key]?.problem?.(value);
      if (problem) yield { key, text: problem };
    }
    const { refines } = TABLE[key];
    const other = [...keys, ...(rule.matchRule ? ['matchRule'] : [])].find((it) => !goTogether(key, it));
    if (refines && other)
      yield { key, text: `it works alone or with "${refines}", not with "${other}". Make them two rules.` };
  }
}
