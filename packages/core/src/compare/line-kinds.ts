import { lineKey } from '../match/lines';
import { REACH, weightOf, wordsOf } from './words';

/** What a comment tells a tool, with the rules that it names. It reads the same wherever it stands. */
const DIRECTIVE =
  /@ts-[\w-]+|\b\w+[-: ](disable|ignore)(-next)?(-line)?\b(?! \w+ \w)( +[\w@/-]*\w(, *[\w@/-]+)*)?|\b(noqa|nolint)\b[\w:, ]*/g;
const COMMENT_START = /\/[/*]|<!--|#/;

/** A line without what its comment tells a tool. */
export function withoutDirectives(line: string): string {
  const start = line.search(COMMENT_START);
  if (start === -1) return line;
  return line.slice(0, start) + line.slice(start).replace(DIRECTIVE, (found) => ' '.repeat(found.length));
}

export const isComment = (line: string): boolean => /^\s*(\/\/|\{?\/\*|\*( |$)|<!--|#( |$))/.test(line);

/** A comment, a decorator or the start of a block: it belongs to the line after it. */
export const leadsNextLine = (line: string): boolean =>
  isComment(line) || /^\s*@\w/.test(line) || /[{([]$/.test(line.trimEnd());

/** A directive that holds to the end of its file, or up to one that undoes it. */
export const silencesFile = (line: string): boolean => /@ts-nocheck|lint-disable(?!-)/.test(line);

/** An import, or a directive for a whole file. Such a line is there for the code of its file, not of its neighbours. */
export const servesFile = (line: string): boolean =>
  /^\s*(import\b(?!\s*[(.])|@(import|use|forward)\b|(export\b.*|\})\s*from\s*['"])|=\s*require\(/.test(
    line,
  ) || silencesFile(line);

/** Whether the line holds a name, and so more than keywords, brackets and directives. */
export const hasName = (line: string): boolean =>
  wordsOf(withoutDirectives(line.slice(0, REACH))).some((word) => weightOf(word) > 0);

/** The line with `_` for each name: what stays when its variables are renamed. */
export const shapeOf = (line: string): string =>
  lineKey(line.replace(/[\p{L}\p{N}_$]+/gu, (word) => (weightOf(word) === 0 ? word : '_')));
