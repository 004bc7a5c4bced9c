import { lineKey } from '../match/lines';
import { hasName, leadsNextLine } from './line-kinds';

/** From a line's index up to, but without, another's. */
type Range = [start: number, end: number];
type Anchor = [before: number, after: number];

/** Deeper than this, what is left counts as one hunk. It keeps the work near linear on any input. */
const MAX_DEPTH = 8;

/** Each line's index by its key; -1 for a key that the range has more than once. */
function uniqueLines(
  lines: string[],
  [start, end]: Range,
  keyOf: (line: string) => string,
): Map<string, number> {
  const indexes = new Map<string, number>();
  for (let index = start; index < end; index++) {
    const key = keyOf(lines[index] as string);
    indexes.set(key, indexes.has(key) ? -1 : index);
  }
  return indexes;
}

/** The lines that each side has once, sorted by `before`. Indentation tells a line from a copy in another block. */
function anchorsIn(before: string[], after: string[], inBefore: Range, inAfter: Range): Anchor[] {
  const anchors = new Map<number, number>();
  for (const keyOf of [lineKey, (line: string) => line]) {
    const others = uniqueLines(after, inAfter, keyOf);
    for (const [key, index] of uniqueLines(before, inBefore, keyOf)) {
      const other = others.get(key) ?? -1;
      if (index !== -1 && other !== -1 && !anchors.has(index) && hasName(before[index] as string))
        anchors.set(index, other);
    }
  }
  return [...anchors].sort(([a], [b]) => a - b);
}

/** The most anchors that are in the same order on both sides. They come sorted by `before`. */
function longestRun(anchors: Anchor[]): Anchor[] {
  const ends: Anchor[] = [];
  const previous = new Map<Anchor, Anchor | undefined>();
  for (const anchor of anchors) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as Anchor)[1] < anchor[1]) low = middle + 1;
      else high = middle;
    }
    previous.set(anchor, ends[low - 1]);
    ends[low] = anchor;
  }
  const run: Anchor[] = [];
  for (let anchor = ends.at(-1); anchor; anchor = previous.get(anchor)) run.push(anchor);
  return run.reverse();
}

/**
 * Labels the lines of two versions of a file. A line that both have, formatting aside, gets the same positive label
 * on each side. The lines of one hunk share a negative label.
 *
 * This is a patience diff: it holds on to lines that each side has once. A shortest diff would also hold on to blank
 * lines and bare comments, and so take a new one for an old one.
 */
export function alignLines(before: string[], after: string[]): { before: number[]; after: number[] } {
  const labels = { before: [] as number[], after: [] as number[] };
  let kept = 0;
  const keep = (count: number): void => {
    for (let left = count; left > 0; left--) {
      labels.before.push(++kept);
      labels.after.push(kept);
    }
  };
  const isSame = (a: number, b: number): boolean =>
    before[a] === after[b] || lineKey(before[a] as string) === lineKey(after[b] as string);

  /** Labels the lines from the last labelled ones up to these. */
  const alignUpTo = (endA: number, endB: number, depth: number): void => {
    const [a, b] = [labels.before.length, labels.after.length];
    const shorter = Math.min(endA - a, endB - b);
    let head = 0;
    while (head < shorter && isSame(a + head, b + head)) head++;
    if (a + head === endA && b + head === endB) return keep(head);
    // A comment or a block's first line may as well belong to the lines after the change.
    while (head > 0 && leadsNextLine(before[a + head - 1] as string)) head--;
    let tail = 0;
    while (tail < shorter - head && isSame(endA - 1 - tail, endB - 1 - tail)) tail++;
    keep(head);

    const anchors =
      depth < MAX_DEPTH && head + tail < shorter
        ? anchorsIn(before, after, [a + head, endA - tail], [b + head, endB - tail])
        : [];
    for (const [index, other] of longestRun(anchors)) {
      alignUpTo(index, other, depth + 1);
      keep(1);
    }
    // The common end is looked at again: of two blocks that end alike, the one after the last anchor is the old one.
    if (anchors.length > 0) return alignUpTo(endA, endB, depth + 1);
    while (labels.before.length < endA - tail) labels.before.push(-kept - 1);
    while (labels.after.length < endB - tail) labels.after.push(-kept - 1);
    keep(tail);
  };
  alignUpTo(before.length, after.length, 0);
  return labels;
}
