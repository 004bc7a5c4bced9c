import { type Lines, indexLines } from './lines';
import { endOfWrappedLine } from './wrapped-line';

const DIRECTIVE = 'debt-ignore-next-line';
const OPENER = /(?:\/\/+|\/\*+|<!--|\{#|#|--|;|^[ \t]*\*)[ \t]*$/;
/** The rule ids, and then the reason if there is one, up to the end of the comment. */
const ARGUMENTS = /(.*?)(?:[ \t]--(?:[ \t](.*?))?)?(?:\*\/|-->|#\}|$)/my;
/** A comment on a line of its own that is about the next line, ours or another tool's. */
const STACKED =
  /^\s*(?:\{?\s*\/\*+|\/\/+|<!--|\{#|#|--|;|\*)\s*(?:[\w-]+-next-line|@ts-(?:ignore|expect-error)|(?:prettier|biome)-ignore)\b/;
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

const endsInsideString = (text: string): boolean =>
  [...text.matchAll(STRING_OR_QUOTE)].some(([, closedBy]) => closedBy === undefined);

function findComments(content: string, lines: Lines): { blanked: string; comments: Comment[] } {
  const comments: Comment[] = [];
  let blanked = '';
  /** Where the last comment ended. What lies before that has been read. */
  let read = 0;
  for (let at = content.indexOf(DIRECTIVE); at !== -1; at = content.indexOf(DIRECTIVE, at + 1)) {
    const start = at + DIRECTIVE.length;
    if (at < read || !/^(\s|$|\*\/|-->|#\})/.test(content.slice(start, start + 3))) continue;
    const { line, column } = lines.position(at);
    const before = content.slice(Math.max(read, at - column + 1), at);
    if (!OPENER.test(before) || endsInsideString(before)) continue;
    ARGUMENTS.lastIndex = start;
    const [whole = '', ids = '', reason = ''] = ARGUMENTS.exec(content) ?? [];
    read = start + whole.length;
    comments.push({ line, ids: ids.split(/[\s,]+/).filter(Boolean), hasReason: reason.trim() !== '' });
    blanked += content.slice(blanked.length, start) + ids.replace(/\S/g, ' ');
  }
  return { blanked: blanked + content.slice(blanked.length), comments };
}

/** A comment covers the comments that are stacked under it, and the line under those however it is wrapped. */
function coveredLines(path: string, lines: Lines, comments: Comment[]): Map<string, Set<number>> {
  const covered = new Map<string, Set<number>>();
  const reached = new Map<string, number>();
  let [target, last] = [0, 0];
  for (const { line, ids } of comments) {
    if (line >= target) {
      for (target = line + 1; STACKED.test(lines.text(target));) target++;
      last = endOfWrappedLine(path, lines, target);
    }
    for (const id of ids) {
      const set = covered.get(id) ?? new Set();
      const done = reached.get(id) ?? 0;
      for (let next = Math.max(line, done) + 1; next <= last; next++) set.add(next);
      covered.set(id, set);
      reached.set(id, Math.max(done, last));
    }
  }
  return covered;
}

const NONE: Omit<Ignores, 'content'> = { comments: [], at: () => undefined };

export function readIgnores(path: string, content: string): Ignores {
  if (!content.includes(DIRECTIVE)) return { content, comments: NONE.comments, at: NONE.at };
  const lines = indexLines(content);
  const { blanked, comments } = findComments(content, lines);
  const ignored = coveredLines(path, lines, comments);
  const explained = coveredLines(
    path,
    lines,
    comments.filter(({ hasReason }) => hasReason),
  );
  return {
    content: blanked,
    comments,
    at: (rule, line) =>
      ignored.get(rule)?.has(line) ? { hasReason: explained.get(rule)?.has(line) === true } : undefined,
  };
}
