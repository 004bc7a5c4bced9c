import { type Rule, isBlocker } from '../config/rule';
import { DebtError, messageOf } from '../errors';
import type { ESLintResult, MatchHelpers, RecordHits, SourceFile } from './helper-types';
import { eslintHelpers, matchHelpers } from './match-helpers';
import { type Match, Matches, type Place } from './matches';
import type { Notice } from './notices';
import { lookPastIgnores } from './past-ignores';
import { readAnswer, toPlace } from './read-answer';

export interface MatchHooks {
  /** Called before each rule, so that a watcher can name one that never returns. */
  onRule?(rule: Rule): void;
  /** Gets the object on which the parsers keep their trees, so that a fix need not parse the text again. */
  onFile?(file: SourceFile): void;
  /** Called once, after the last rule, if there is anything to note. */
  onNotices?(notices: Notice[]): void;
  /** ESLint's result for the file; undefined if ESLint ignores it. */
  lint(file: SourceFile): Promise<ESLintResult | undefined>;
}

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';

function noticesOf({ ignores, lines }: Matches, rules: Rule[], unparsed: Map<string, number>): Notice[] {
  const ran = new Set(rules.map(({ id }) => id));
  const notices = ignores.comments.flatMap(({ line, ids }): Notice[] => {
    const others = ids.filter((id) => !ran.has(id));
    return others.length > 0 || ids.length === 0 ? [{ kind: 'ignore', line, rules: others }] : [];
  });
  if (unparsed.size === 0) return notices;
  const { line } = lines.position(Math.min(...unparsed.values()));
  return [...notices, { kind: 'unparsed', line, rules: [...unparsed.keys()] }];
}

/**
 * Runs rules on one file. `content` is null for a binary file, which only path rules count.
 * It waits only for a rule that returns a promise, so synchronous rules are done when it returns.
 */
export async function matchFile(
  path: string,
  content: string | null,
  rules: Rule[],
  hooks: MatchHooks,
): Promise<Match[]> {
  const matches = new Matches(path, content ?? '', (id) => isBlocker(rules.find((it) => it.id === id)));
  let running = '';
  let recorded: Place[] = [];
  let helpers: MatchHelpers | undefined;
  let linted: Promise<ESLintResult | undefined> | undefined;
  /** The first offset that each rule could not judge. */
  const unparsed = new Map<string, number>();
  const file: SourceFile = {
    path,
    content: matches.content,
    noteUnparsed: (offset) => unparsed.set(running, Math.min(offset, unparsed.get(running) ?? offset)),
  };
  hooks.onFile?.(file);

  const record: RecordHits = (hits, once) => {
    const counted = once && hits.length > 1 ? hits.slice(0, 1) : hits;
    for (const { offset, end } of counted) recorded.push({ offset, end, once });
    return counted.length;
  };
  const lintWith = async (rule: Rule): Promise<unknown> => {
    const result = await (linted ??= hooks.lint(file));
    if (!result) return 0;
    return rule.matchESLintRule?.(
      eslintHelpers(file, result, (it) => {
        recorded.push(toPlace(matches, { ...it, line: it.line || 1, column: it.column || 1 }));
      }),
    );
  };

  for (const rule of rules) {
    const { id, finders, matchRule } = rule;
    if (rule.isPathOnly) {
      if (rule.includes(path)) matches.addCount(id, 1);
      continue;
    }
    if (content === null) continue;
    running = id;
    hooks.onRule?.(rule);
    try {
      let places: Place[] = [];
      for (const find of finders) {
        const found = find(file);
        if (typeof found === 'number') matches.add(id, found);
        else if (found.length > 0) places = places.concat(found);
      }
      if (places.length > 0) matches.addPlaces(id, places);
      if (!matchRule && !rule.matchESLintRule) continue;

      if (recorded.length > 0) recorded = [];
      const returned = matchRule ? matchRule((helpers ??= matchHelpers(file, record, 1))) : lintWith(rule);
      const answer = readAnswer(isPromise(returned) ? await returned : returned, matches);
      if (answer === 0) continue;
      const found = answer === recorded.length ? recorded : answer;
      const second = matchRule && lookPastIgnores(id, found, file, matches);
      if (second) {
        const again = matchRule(second.helpers);
        second.add(readAnswer(isPromise(again) ? await again : again, matches));
      } else matches.add(id, found);
    } catch (error) {
      throw new DebtError(`Rule ${id} failed on ${path}: ${messageOf(error)}`);
    }
  }
  if (unparsed.size + matches.ignores.comments.length > 0) {
    const notices = noticesOf(matches, rules, unparsed);
    if (notices.length > 0) hooks.onNotices?.(notices);
  }
  return matches.list;
}
