import type { Rule } from '../config/rule';
import { DebtError, messageOf } from '../errors';
import { findImports, findPattern } from '../syntax';
import { findText } from './find-text';
import type { ESLintResult, MatchHelpers, SourceFile } from './helper-types';
import { eslintHelpers, matchHelpers } from './match-helpers';
import { type Match, Matches, type Place } from './matches';

export interface MatchHooks {
  /** Called before each rule, so that a watcher can name one that never returns. */
  onRule?(rule: Rule): void;
  /** ESLint's result for the file; undefined if ESLint ignores it. */
  lint(file: SourceFile): Promise<ESLintResult | undefined>;
}

function toCount(answer: unknown): number {
  if (answer === true) return 1;
  if (answer === false || answer === null || answer === undefined) return 0;
  if (typeof answer === 'number' && Number.isFinite(answer)) return Math.max(0, answer);
  const shown =
    typeof answer === 'number'
      ? String(answer)
      : Array.isArray(answer)
        ? 'a list'
        : `a value of type ${typeof answer}`;
  throw new Error(`it returned ${shown}. Return how often the rule matches, as a number or a boolean`);
}

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';

function declaredPlaces(rule: Rule, file: SourceFile): Place[] {
  const offsets = rule.texts.flatMap((text) => findText(file.content, text));
  const imports = rule.imports.length > 0 ? findImports(file, rule.imports) : [];
  const nodes = rule.patterns.flatMap((pattern) => findPattern(file, pattern));
  return offsets.concat(imports, nodes).map((offset) => ({ offset }));
}

/** Runs rules on one file. `content` is null for a binary file, which only path rules count. */
export async function matchFile(
  path: string,
  content: string | null,
  rules: Rule[],
  hooks: MatchHooks,
): Promise<Match[]> {
  const matches = new Matches(path, content ?? '');
  const file: SourceFile = { path, content: matches.content };
  let recorded: Place[] = [];
  let helpers: MatchHelpers | undefined;
  let linted: Promise<ESLintResult | undefined> | undefined;

  const lintWith = async (rule: Rule): Promise<unknown> => {
    const result = await (linted ??= hooks.lint(file));
    if (!result) return 0;
    return rule.matchESLintRule?.(
      eslintHelpers(file, result, ({ line, column, message }) => {
        recorded.push({ offset: matches.lines.offset(line || 1, column || 1), message });
      }),
    );
  };

  for (const rule of rules) {
    if (rule.isPathOnly) {
      if (rule.includes(path)) matches.addCount(rule.id, 1);
      continue;
    }
    if (content === null) continue;
    hooks.onRule?.(rule);
    try {
      if (rule.texts.length + rule.imports.length + rule.patterns.length > 0) {
        matches.addPlaces(rule.id, declaredPlaces(rule, file));
      }
      if (!rule.matchRule && !rule.matchESLintRule) continue;
      if (recorded.length > 0) recorded = [];
      const answer = rule.matchRule
        ? rule.matchRule((helpers ??= matchHelpers(file, (offset, once) => recorded.push({ offset, once }))))
        : lintWith(rule);
      const count = toCount(isPromise(answer) ? await answer : answer);
      if (count === 0) continue;
      if (count === recorded.length) matches.addPlaces(rule.id, recorded);
      else matches.addCount(rule.id, count);
    } catch (error) {
      throw new DebtError(`Rule ${rule.id} failed on ${path}: ${messageOf(error)}`);
    }
  }
  return matches.list;
}
