/** Letters and digits, in lower case: what is left of code when its formatting is taken away. */
export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_$]+/gu) ?? [];

/** How far around a match its text is read. A minified line can be megabytes long. */
export const REACH = 200;
const WORDS_BEFORE = 4;
const WORDS_AFTER = 6;

/** The words around an offset, across lines. A formatter leaves them as they are. */
export function contextAt(content: string, offset: number): string {
  const before = wordsOf(content.slice(Math.max(0, offset - REACH), offset)).slice(-WORDS_BEFORE);
  const after = wordsOf(content.slice(offset, offset + REACH)).slice(0, WORDS_AFTER);
  return [...before, '|', ...after].join(' ');
}

const listed = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

const KEYWORDS = listed(`
  abstract any as async await boolean break case catch class const continue declare default do else export extends
  false finally for from function if implements import in instanceof interface keyof let never new null number object
  of private protected public readonly return static string switch this throw true try type typeof undefined unknown
  var void while console important px an and are at be but by can has have is it no not on or should so that the
  to was we when will with`);

const EVERYDAY_NAMES = listed(`
  args array body callback cb children config constructor context ctx data div document el element err error event fn get id index
  input item json key length log map message name obj options opts params promise props record ref req request res
  response result set state target val value window`);

/** How much a word says about which code this is: nothing for a keyword, half for a name that all code has. */
export function weightOf(word: string): number {
  if (KEYWORDS.has(word)) return 0;
  return word.length === 1 || EVERYDAY_NAMES.has(word) || /^\d/.test(word) ? 0.5 : 1;
}

export function totalWeight(words: Iterable<string>): number {
  let total = 0;
  for (const word of words) total += weightOf(word);
  return total;
}

function sharedCount<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  let count = 0;
  for (const item of a) if (b.has(item)) count++;
  return count;
}

/** Dice's coefficient: 0 with nothing in common, 1 when equal. */
export const similarity = <T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number =>
  (2 * sharedCount(a, b)) / (a.size + b.size || 1);
