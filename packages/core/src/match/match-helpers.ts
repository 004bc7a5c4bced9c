import { DebtError } from '../errors';
import { syntaxHelpers } from '../syntax';
import { findText } from './find-text';
import type {
  ESLintHelpers,
  ESLintMessage,
  ESLintResult,
  MatchHelpers,
  RecordHits,
  SourceFile,
  Span,
  TextPattern,
} from './helper-types';
import { byOffset } from './lines';

function hitsOf(content: string, patterns: TextPattern | readonly TextPattern[], most: number): Span[] {
  if (!Array.isArray(patterns)) return findText(content, patterns as TextPattern, most);
  // This runs for each rule on each file, and mostly finds nothing, where `flatMap` costs more than the search.
  const hits: Span[] = [];
  for (const pattern of patterns as TextPattern[])
    for (const hit of findText(content, pattern, most)) hits.push(hit);
  return hits;
}

const NEW_NAMES = { find: 'countAll', isImportingFrom: 'findJsImportFrom', directoryDepth: 'file' };

/** The prototype of the helpers. Without it, `directoryDepth > 3` would be false for every file, and no one told. */
const OLD_HELPERS: object = {};

for (const [old, name] of Object.entries(NEW_NAMES)) {
  Object.defineProperty(OLD_HELPERS, old, {
    get() {
      throw new DebtError(`the helper "${old}" is from an older debt-collector. Use "${name}".`);
    },
  });
}

/** `most` is how many hits of each pattern a 0-or-1 helper gives to `record`. */
export function matchHelpers(file: SourceFile, record: RecordHits, most: number): MatchHelpers {
  const { content } = file;
  const findOneOf = (patterns: TextPattern | readonly TextPattern[]): number =>
    record(hitsOf(content, patterns, most).sort(byOffset), true);
  const countAllOf = (patterns: TextPattern | readonly TextPattern[]): number =>
    record(hitsOf(content, patterns, Infinity), false);
  const { findJsImportFrom, findAttributesInTag, domMatch } = syntaxHelpers(file, record);
  return {
    __proto__: OLD_HELPERS,
    content,
    file: file.path,
    findOne: findOneOf,
    findOneOf,
    countAll: countAllOf,
    countAllOf,
    findJsImportFrom,
    findAttributesInTag,
    domMatch,
  } as MatchHelpers;
}

/** `react`, `eslint-plugin-react` and `@scope/eslint-plugin` all name the prefix of the plugin's rule ids. */
const rulePrefix = (plugin: string): string =>
  `${plugin.replace(/eslint-plugin-|\/eslint-plugin$|\/$/g, '')}/`;

export function eslintHelpers(
  file: SourceFile,
  results: ESLintResult,
  record: (message: ESLintMessage) => void,
): ESLintHelpers {
  const count = (test: (ruleId: string) => boolean): number => {
    const messages = results.messages.filter(({ ruleId }) => ruleId !== null && test(ruleId));
    messages.forEach(record);
    return messages.length;
  };
  return {
    results,
    file: file.path,
    content: file.content,
    containRuleIdMessage: (id) => count((ruleId) => ruleId === id),
    containMessageFromPlugin: (plugin) => count((ruleId) => ruleId.startsWith(rulePrefix(plugin))),
  };
}
