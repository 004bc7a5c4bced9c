import { indexLines } from '../match/lines';
import type { DisableComment } from './comments';

/** One comment that tells a tool to look away. */
export interface Silencer {
  /** Without white space. */
  text: string;
  scope: DisableComment['scope'];
  /** The first and the last line that it holds for. A block ends where `lastLineFor` says. */
  from: number;
  to: number;
  /** None stands for all. */
  codes: string[];
  /** The line on which it starts. */
  line: number;
  hasReason: boolean;
}

const REASON = /\s--+\s+[^\s*]/;
const ONLY_COMMENT = /^\s*($|\/\/|#|\{?\/\*.*\*\/\}?\s*$|\*|<!--.*-->\s*$)/;

/** Tools spell one code with or without its plugin or group, and let a group stand for all its codes. */
const names = (listed: string, code: string): boolean =>
  listed.split('/').at(-1) === code.split('/').at(-1) || code.startsWith(`${listed}/`);

const isFor = ({ codes }: Silencer, code = ''): boolean =>
  codes.length === 0 || codes.some((it) => names(it, code));

export function silencersIn(content: string, comments: DisableComment[]): Silencer[] {
  const lines = indexLines(content);
  const lastLine = (): number => lines.position(content.length).line;
  return comments.flatMap(({ pattern, scope, codes, reason = REASON }) =>
    [...content.matchAll(pattern)].map(({ 0: text, 1: list = '', index }): Silencer => {
      const start = lines.position(index).line;
      const end = lines.position(index + text.length).line;
      let next = end + 1;
      // Another tool's comment may stand between this one and its line.
      while (scope === 'next' && next < lastLine() && ONLY_COMMENT.test(lines.text(next))) next++;
      const ranges = {
        line: [start, end],
        next: [end + 1, next],
        block: [start, Infinity],
        end: [start, start],
        file: [0, Infinity],
      };
      const [from = 0, to = 0] = ranges[scope];
      return {
        text: text.replace(/\s+/g, ''),
        scope,
        from,
        to,
        codes: codes ?? list.match(/[\w@][\w@/.-]*/g) ?? [],
        line: start,
        hasReason: reason.test(content.slice(index, lines.offset(end, 1) + lines.text(end).length)),
      };
    }),
  );
}

/** A text in which a tool no longer knows its comments. One letter of each is changed, so every finding keeps its place. */
export const withoutSilencers = (content: string, comments: DisableComment[]): string =>
  comments.reduce(
    (text, { pattern }) => text.replace(pattern, (comment) => comment.replace(/[a-z]/i, 'x')),
    content,
  );

/** The comments that silence a code, each with the lines that it does so for. */
export function silencersOf(all: Silencer[], code?: string): Silencer[] {
  const own = all.filter((it) => isFor(it, code));
  const ends = own.filter(({ scope }) => scope === 'end').map(({ from }) => from);
  return own
    .filter(({ scope }) => scope !== 'end')
    .map((it) =>
      it.scope === 'block' ? { ...it, to: Math.min(...ends.filter((line) => line > it.from)) } : it,
    );
}
