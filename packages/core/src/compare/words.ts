/** Letters and digits, in lower case: what is left of code when its formatting is taken away. */
export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_$]+/gu) ?? [];

const REACH = 400;
const WORDS_BEFORE = 4;
const WORDS_AFTER = 6;

/** The words around an offset, across lines. A formatter leaves them as they are. */
export function contextAt(content: string, offset: number): string {
  const before = wordsOf(content.slice(Math.max(0, offset - REACH), offset)).slice(-WORDS_BEFORE);
  const after = wordsOf(content.slice(offset, offset + REACH)).slice(0, WORDS_AFTER);
  return [...before, '|', ...after].join(' ');
}

const FILLERS = new Set(['an', 'and', 'for', 'in', 'is', 'it', 'of', 'on', 'the', 'to']);

/** The words of a finding's line, apart from the first word of the match, which all its rule's findings share. */
export function ownWords(line: string, column: number): Set<string> {
  const before = wordsOf(line.slice(Math.max(0, column - 1 - REACH), column - 1));
  const after = wordsOf(line.slice(column - 1, column - 1 + REACH)).slice(1);
  return new Set([...before, ...after].filter((word) => !FILLERS.has(word)));
}

export function sharedCount<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  let count = 0;
  for (const item of a) if (b.has(item)) count++;
  return count;
}

/** Dice's coefficient: 0 with nothing in common, 1 when equal. */
export const similarity = <T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number =>
  (2 * sharedCount(a, b)) / (a.size + b.size || 1);
