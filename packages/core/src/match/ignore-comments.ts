import { indexLines } from './lines';

const DIRECTIVE = 'debt-ignore-next-line';
const COMMENT = /(?:\/\/+|\/\*+|<!--|\{#|#|--|;|(?<=^[ \t]*)\*)[ \t]*debt-ignore-next-line[ \t]+/gm;
const ID_LIST_END = /\s--(\s|$)|\s*(\*\/|-->|#\}|$)/;

export interface Ignores {
  /** The text with the rule ids of each directive blanked, or a rule named TODO would match its own directive. */
  content: string;
  /** The rule ids that are ignored on each line. */
  rulesAt: ReadonlyMap<number, string[]>;
}

const NONE: Ignores['rulesAt'] = new Map();

const endsInsideString = (text: string): boolean =>
  /(?<!\w)['"`]/.test(text.replace(/(['"`])(?:\\.|(?!\1)[^\\])*\1/g, ''));

export function readIgnores(content: string): Ignores {
  if (!content.includes(DIRECTIVE)) return { content, rulesAt: NONE };
  const lines = indexLines(content);
  const rulesAt = new Map<number, string[]>();
  let blanked = '';
  for (const match of content.matchAll(COMMENT)) {
    const { line, column } = lines.position(match.index);
    const text = lines.text(line);
    const start = match.index + match[0].length;
    if (start < blanked.length || endsInsideString(text.slice(0, column - 1))) continue;
    const rest = text.slice(column - 1 + match[0].length);
    const ids = rest.slice(0, rest.search(ID_LIST_END));
    rulesAt.set(line + 1, ids.split(/[\s,]+/));
    blanked += content.slice(blanked.length, start) + ' '.repeat(ids.length);
  }
  return { content: blanked + content.slice(blanked.length), rulesAt };
}
