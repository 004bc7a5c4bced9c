import type { Span } from './helper-types';

/** Converts between offsets and 1-based positions. It reads the text only as far as it is asked to. */
export interface Lines {
  position(offset: number): { line: number; column: number };
  /** A column past the line's end stands for that end. */
  offset(line: number, column: number): number;
  text(line: number): string;
}

export function indexLines(content: string): Lines {
  const starts = [0];
  let last = 0;
  const readLine = (): void => {
    const end = content.indexOf('\n', last);
    starts.push((last = (end === -1 ? content.length : end) + 1));
  };
  const startOf = (line: number): number => {
    while (starts.length < line && last <= content.length) readLine();
    return starts[line - 1] ?? last;
  };
  return {
    position(offset) {
      while (last <= Math.min(offset, content.length)) readLine();
      let [low, high] = [0, starts.length - 1];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if ((starts[middle] as number) <= offset) low = middle;
        else high = middle;
      }
      return { line: low + 1, column: offset - (starts[low] as number) + 1 };
    },
    offset: (line, column) => Math.min(startOf(line) + column - 1, startOf(line + 1) - 1, content.length),
    text: (line) => content.slice(startOf(line), startOf(line + 1) - 1),
  };
}

export const byOffset = (a: Pick<Span, 'offset'>, b: Pick<Span, 'offset'>): number => a.offset - b.offset;

/** A line without what formatters change: whitespace, the kind of quotes, and a closing `;` or `,`. */
export const lineKey = (text: string): string =>
  text.replace(/\s+/g, '').replaceAll('"', "'").replace(/[;,]$/, '');

/** A line end at the very end starts no further line. */
export function countLines(content: string): number {
  let count = content === '' || content.endsWith('\n') ? 0 : 1;
  for (let at = content.indexOf('\n'); at !== -1; at = content.indexOf('\n', at + 1)) count++;
  return count;
}
