import { type Lines, indexLines } from './lines';
import { locateText } from './locate-text';
import { endOfWrappedLine } from './wrapped-line';

const DIRECTIVE = 'debt-ignore-next-line';
const locateDirective = locateText(DIRECTIVE);
const OPENER = /(?:\/\/|\/\*+|#|--|;|^[ \t]*\*)$/;
/** The rule ids, and then the reason if there is one, up to the end of the comment. */
const ARGUMENTS = /(.*?)(?:[ \t]--(?:[ \t](.*?))?)?(?:\*\/|-->|#\}|$)/my;
/** A comment on a line of its own that is about the next line, ours or another tool's. */
export const STACKED =
  /^\s*(?:(?:\{\s*)?\/\*+|\/\/+|<!--|\{#|#|--|;|\*)\s*(?:[\w-]+-next-line|@ts-(?:ignore|expect-error)|(?:prettier|biome)-ignore)\b/;
const BLOCK_COMMENT = /^\s*(?:\{\s*)?(\/\*|<!--)/;
const MAX_COMMENT_LINES = 200;
const STRING_OR_QUOTE = /(['"`])(?:\\.|(?!\1)[^\\])*\1|(?<!\w)['"`]/g;

export interface Ignore {
  hasReason: boolean;
}

interface Comment extends Ignore {
  line: number;
  ids: string[];
}

export interface Ignores {
  /** The text with the rule ids of each comment blanked, or a rule named TODO would match its own comment. */
  content: string;
  comments: readonly Comment[];
  /** How the rule is ignored on that line, if it is. */
  at(rule: string, line: number): Ignore | undefined;
}

/** Where the string ends that is open at the end of `before`, from the start of `text`. Undefined if none is open. */
function endOfOpenString(before: string, text: string): number | undefined {
  for (const { 1: closedBy, index } of before.matchAll(STRING_OR_QUOTE)) {
    if (closedBy !== undefined) continue;
    const [string] = text.slice(index).matchAll(STRING_OR_QUOTE);
    return string?.index === 0 && string[1] ? index + string[0].length : text.length;
  }
  return undefined;
}

function findComments(content: string, lines: Lines): { blanked: string; comments: Comment[] } {
  const comments: Comment[] = [];
  let blanked = '';
  /** Where the last comment or string ended. What lies before that has been read. */
  let read = 0;
  for (let at = content.indexOf(DIRECTIVE); at !== -1; at = content.indexOf(DIRECTIVE, at + 1)) {
    const start = at + DIRECTIVE.length;
    if (at < read || !/^(\s|$|\*\/|-->|#\})/.test(content.slice(start, start + 3))) continue;
    const { line, column } = lines.position(at);
    const from = Math.max(read, at - column + 1);
    const before = content.slice(from, at);
    if (!OPENER.test(before.trimEnd())) continue;
    const stringEnd = endOfOpenString(before, content.slice(from, lines.offset(line, Infinity)));
    if (stringEnd !== undefined) {
      read = from + stringEnd;
      continue;
    }
    ARGUMENTS.lastIndex = start;
    const [whole = '', ids = '', reason = ''] = ARGUMENTS.exec(content) ?? [];
    read = start + whole.length;
    comments.push({ line, ids: ids.split(/[\s,]+/).filter(Boolean), hasReason: reason.trim() !== '' });
    blanked += content.slice(blanked.length, start) + ids.replace(/\S/g, ' ');
  }
  return { blanked: blanked + content.slice(blanked.length), comments };
}

/** The last line of a comment that starts the line and goes on below it; undefined if there is none. */
function endOfBlockComment(lines: Lines, first: number): number | undefined {
  const [opening, opener] = BLOCK_COMMENT.exec(lines.text(first)) ?? [];
  if (!opening) return undefined;
  const closer = opener === '<!--' ? '-->' : '*/';
  for (let line = first; line < first + MAX_COMMENT_LINES; line++) {
    const text = lines.text(line);
    const at = text.indexOf(closer, line === first ? opening.length : 0);
    if (at === -1) continue;
    if (line === first) return undefined;
    // Code after the comment's end is not part of it.
    return /^[\s}]*$/.test(text.slice(at + closer.length)) ? line : line - 1;
  }
  return undefined;
}

/** A comment covers the comments that are stacked under it, and the line under those however it is wrapped. */
function coverage(path: string, lines: Lines, comments: Comment[]): (rule: string, line: number) => boolean {
  /** For each rule, the comments that name it, with the last line that they or those above them reach. */
  const covers = new Map<string, { line: number; last: number }[]>();
  let [target, last] = [0, 0];
  for (const { line, ids } of comments) {
    if (line >= target) {
      for (target = line + 1; STACKED.test(lines.text(target));) target++;
      last = endOfBlockComment(lines, target) ?? endOfWrappedLine(path, lines, target);
    }
    for (const id of ids) {
      const list = covers.get(id) ?? [];
      list.push({ line, last: Math.max(last, list.at(-1)?.last ?? 0) });
      covers.set(id, list);
    }
  }
  return (rule, line) => {
    const list = covers.get(rule) ?? [];
    let [low, high] = [0, list.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((list[middle]?.line ?? line) < line) low = middle + 1;
      else high = middle;
    }
    return line <= (list[low - 1]?.last ?? 0);
  };
}

const NONE: Omit<Ignores, 'content'> = { comments: [], at: () => undefined };

export function readIgnores(path: string, content: string): Ignores {
  if (locateDirective(content, 0) === -1) return { content, comments: NONE.comments, at: NONE.at };
  const lines = indexLines(content);
  const { blanked, comments } = findComments(content, lines);
  const isIgnored = coverage(path, lines, comments);
  const isExplained = coverage(
    path,
    lines,
    comments.filter(({ hasReason }) => hasReason),
  );
  return {
    content: blanked,
    comments,
    at: (rule, line) => (isIgnored(rule, line) ? { hasReason: isExplained(rule, line) } : undefined),
  };
}
