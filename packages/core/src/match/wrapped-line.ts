import { languageOf } from '../languages';
import type { Lines } from './lines';

/** More than this was never one line, but a list or an object that someone wrote out. */
const MAX_LENGTH = 240;
const MAX_LINES = 20;
/** An object or element that fits in Prettier's default width is on several lines because its author wanted that. */
const PRINT_WIDTH = 80;

const COMMENT_LINE = /^(\/[/*]|\*(\s|\/|$)|<!--|\{\s*\/\*|#\s)/;
const TRAILING_COMMENT = /\s(\/\/|#\s).*$|\/\*.*\*\/$/;
/** A `{` after one of these opens an object, a type, a list of names or an expression: no block. */
const OPENS_VALUE = /(^|[=(,:[?<|&$]|\b(return|import|export|default|type|const|let|var|as|satisfies))\s*\{$/;
const CASE = /^(case\b.*|default):(\s*\{)?$/;
/** The end of an opening tag, after which the element's children come. */
const ENDS_TAG = /(?<![=/])>$|^<[\w.:-]+(\s[^<>{]*)?(?<!\/)>/;
const CLOSES_ELEMENT = /<\/[\w.:-]*>$/;

const indentOf = (text: string): number => text.length - text.trimStart().length;

function opensBlock(code: string, hasBraces: boolean): boolean {
  if (CASE.test(code)) return true;
  return code.endsWith('{') ? !OPENS_VALUE.test(code) : !hasBraces && /(:|\bdo|\bthen|\|)$/.test(code);
}

const opensElement = (code: string): boolean => ENDS_TAG.test(code) && !CLOSES_ELEMENT.test(code);

/** The length of an element's children and closing tag, if they hold no other element and no block; else 0. */
function plainChildrenLength(lines: Lines, first: number): number {
  let length = 0;
  for (let line = first; line < first + MAX_LINES && length <= MAX_LENGTH; line++) {
    const text = lines.text(line).trim();
    length += text.length + 1;
    if (text.startsWith('</')) return /^<\/(script|style)\b/i.test(text) ? 0 : length;
    if (text === '' || /<\w|\{$/.test(text)) break;
  }
  return 0;
}

/**
 * The last of the lines that a formatter may have made out of one. Formatters indent what they wrap, and put
 * a closing bracket back under the start. The body of a function, class or branch is never part of it, nor
 * an element's child elements.
 */
export function endOfWrappedLine(path: string, lines: Lines, first: number): number {
  const start = lines.text(first);
  if (start.length > MAX_LENGTH) return first;
  const codeOf = (text: string): string => text.trim().replace(TRAILING_COMMENT, '').trimEnd();
  const indent = indentOf(start);
  const { hasBraces = false } = languageOf(path);
  let code = codeOf(start);
  if (code === '' || COMMENT_LINE.test(code) || !(hasBraces || /[([]$/.test(code))) return first;

  const isObject = code.endsWith('{');
  let [last, length, isClosed] = [first, code.length, false];
  while (!opensBlock(code, hasBraces)) {
    if (opensElement(code)) {
      const children = plainChildrenLength(lines, last + 1);
      if (children === 0 || indent + length + children <= PRINT_WIDTH || length + children > MAX_LENGTH)
        break;
    }
    const text = lines.text(last + 1);
    const next = text.trim();
    const closes = indentOf(text) === indent && /^([)\]}>]|\/>|<\/)/.test(next);
    if (next === '' || COMMENT_LINE.test(next) || !(closes || indentOf(text) > indent)) break;
    length += next.length + 1;
    if (length > MAX_LENGTH || ++last - first >= MAX_LINES) return first;
    isClosed ||= closes;
    code = codeOf(text);
  }
  return isObject && (!isClosed || indent + length <= PRINT_WIDTH) ? first : last;
}
