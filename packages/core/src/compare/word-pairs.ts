/** The pairs of neighbouring words in a text, hashed, sorted and each once. As strings they take 20 times the room. */
export type WordPairs = Uint32Array;

const isWordCode = (code: number): boolean =>
  code > 127 ||
  ((code | 32) >= 97 && (code | 32) <= 122) ||
  (code >= 48 && code <= 57) ||
  code === 95 ||
  code === 36;

export function wordPairs(text: string): WordPairs {
  const pairs: number[] = [];
  let [previous, word, isInWord] = [0, 0, false];
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    if (isWordCode(code)) {
      // FNV-1a, on letters in lower case.
      word = Math.imul((isInWord ? word : 0x811c9dc5) ^ (code | 32), 0x01000193);
      isInWord = true;
    } else if (isInWord) {
      pairs.push(Math.imul(previous, 31) + word);
      previous = word;
      isInWord = false;
    }
  }
  return Uint32Array.from(pairs)
    .sort()
    .filter((pair, index, all) => index === 0 || pair !== all[index - 1]);
}

export function sharedPairs(a: WordPairs, b: WordPairs): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const difference = (a[i] as number) - (b[j] as number);
    if (difference === 0) shared++;
    if (difference <= 0) i++;
    if (difference >= 0) j++;
  }
  return shared;
}

/** A pair and the index of a text that has it fit into one number, with room for this many texts. */
const ROOM = 2 ** 21;

/** Returns a function that gives the indexes of the texts with a pair; none if more than `most` have it. */
export function indexPairs(texts: WordPairs[], most: number): (pair: number) => number[] {
  const entries = new Float64Array(texts.reduce((total, { length }) => total + length, 0));
  let next = 0;
  for (const [index, pairs] of texts.entries())
    for (const pair of pairs) entries[next++] = pair * ROOM + index;
  entries.sort();
  return (pair) => {
    const [first, end] = [pair * ROOM, (pair + 1) * ROOM];
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((entries[middle] as number) < first) low = middle + 1;
      else high = middle;
    }
    const indexes: number[] = [];
    if ((entries[low + most] ?? end) < end) return indexes;
    while ((entries[low] ?? end) < end) indexes.push((entries[low++] as number) - first);
    return indexes;
  };
}
