import { syntaxHelpers } from '../syntax';
import { findText } from './find-text';
import type {
  ESLintHelpers,
  ESLintMessage,
  ESLintResult,
  MatchHelpers,
  RecordPlace,
  SourceFile,
  TextPattern,
} from './helper-types';

const asList = (patterns: TextPattern | readonly TextPattern[]): readonly TextPattern[] =>
  Array.isArray(patterns) ? patterns : [patterns as TextPattern];

export function matchHelpers(file: SourceFile, record: RecordPlace): MatchHelpers {
  const { content } = file;
  const findOneOf = (patterns: TextPattern | readonly TextPattern[]): number => {
    let first = Infinity;
    for (const pattern of asList(patterns))
      first = Math.min(first, findText(content, pattern, 1)[0] ?? first);
    if (first === Infinity) return 0;
    record(first, true);
    return 1;
  };
  const countAllOf = (patterns: TextPattern | readonly TextPattern[]): number => {
    let count = 0;
    for (const pattern of asList(patterns)) {
      const offsets = findText(content, pattern);
      count += offsets.length;
      if (offsets.length > 0) for (const offset of offsets) record(offset, false);
    }
    return count;
  };
  const { findJsImportFrom, findAttributesInTag, domMatch } = syntaxHelpers(file, record);
  return {
    content,
    file: file.path,
    findOne: findOneOf,
    findOneOf,
    countAll: countAllOf,
    countAllOf,
    findJsImportFrom,
    findAttributesInTag,
    domMatch,
  };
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
