import { toList } from '../collections';
import type { RuleConfig } from '../config/rule-schemas';
import { spellingsOf, toRegExp } from '../config/values';
import { messageOf } from '../errors';
import {
  findImports,
  findPattern,
  findPatternFrom,
  findUses,
  forFiles,
  hasName,
  patternProblem,
} from '../syntax';
import { findText, regexSearch } from './find-text';
import type { SourceFile, SyntaxPattern } from './helper-types';
import { countLines, indexLines } from './lines';
import type { Place } from './matches';

/** Gives a rule's places in a file, or a count for the file as a whole. */
export type Finder = (file: SourceFile) => Place[] | number;

/** What a key of a rule means. It gets the key's values as a list, also where the config gives one. */
interface Matcher<Value> {
  prepare(values: Value[], rule: RuleConfig): Finder;
  /** Why a value that fits the schema cannot be used, if it cannot. */
  problem?(value: Value): string | undefined;
  /** The key of a matcher whose matches this one takes over. It stands beside no other. */
  refines?: string;
}

const pattern: Matcher<SyntaxPattern> = {
  prepare(written, { include }) {
    const patterns = written.map((it) => forFiles(it, toList(include)));
    return (file) => patterns.flatMap((it) => findPattern(file, it));
  },
  problem: (value) => patternProblem(value),
};

const from: Matcher<string> = {
  refines: 'pattern',
  prepare(packages, { pattern }) {
    const patterns = toList<SyntaxPattern>(pattern);
    return (file) => patterns.flatMap((it) => findPatternFrom(file, it, packages));
  },
};

const imports: Matcher<string> = {
  prepare: (packages) => (file) => findImports(file, packages),
};

function longNodes(file: SourceFile, patterns: SyntaxPattern[], limit: number): Place[] {
  const lines = indexLines(file.content);
  // A node that two patterns match is no longer for it.
  const places = new Map<string, Place>();
  for (const { offset, end } of patterns.flatMap((pattern) => findPattern(file, pattern))) {
    const count = lines.position(Math.max(offset, end - 1)).line - lines.position(offset).line + 1 - limit;
    if (count > 0) places.set(`${offset} ${end}`, { offset, end, count });
  }
  return [...places.values()];
}

const maxLines: Matcher<number> = {
  refines: 'pattern',
  prepare([limit = Infinity], { pattern }) {
    const patterns = toList<SyntaxPattern>(pattern);
    return (file) => {
      const over = Math.max(0, countLines(file.content) - limit);
      // A file within the limit holds no node that is over it, so it is not parsed.
      return pattern === undefined || over === 0 ? over : longNodes(file, patterns, limit);
    };
  },
};

const text: Matcher<string> = {
  prepare(texts) {
    const spellings = texts.flatMap(spellingsOf);
    return ({ content }) => spellings.flatMap((spelling) => findText(content, spelling));
  },
};

const regex: Matcher<string | RegExp> = {
  prepare(values) {
    const regexes = values.map(toRegExp);
    // A run that finds everything in the cache needs no search.
    let searches: ReturnType<typeof regexSearch>[] | undefined;
    return ({ content }) => (searches ??= regexes.map(regexSearch)).flatMap((search) => search(content));
  },
  problem(value) {
    try {
      toRegExp(value);
      return undefined;
    } catch (error) {
      return `${messageOf(error)}. Escape special characters, or use "text" for a literal.`;
    }
  },
};

const uses: Matcher<Exclude<RuleConfig['uses'], unknown[] | undefined>> = {
  prepare(values) {
    const wanted = values.map((it) => (typeof it === 'string' ? { from: it } : it));
    return (file) => {
      const spans = wanted.flatMap(({ from, names }) =>
        findUses(file, toList(from), names === undefined ? undefined : toList(names)),
      );
      // A package and its subpath may both be listed.
      return [...new Map(spans.map((span) => [span.offset, span])).values()];
    };
  },
};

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
