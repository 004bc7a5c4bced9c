import { diffArrays } from 'diff';
import { lineKey } from '../match/lines';

/** Past this many changed lines the diff is quadratic, and the changed middle counts as one hunk. */
const MAX_EDITS = 2500;

/** The diff gets this much of the common end too. Of two equal lines it then takes the later for new, as git does. */
const SLIDE_LINES = 50;

/**
 * Labels the lines of two versions of a file. A line that both have, formatting aside, gets the same positive label on each side.
 * The lines of one hunk share a negative label.
 */
export function alignLines(before: string[], after: string[]): { before: number[]; after: number[] } {
  const isSame = (a = '', b = ''): boolean => a === b || lineKey(a) === lineKey(b);
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && isSame(before[head], after[head])) head++;
  let tail = 0;
  while (tail < shorter - head && isSame(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  tail = Math.max(0, tail - SLIDE_LINES);
  const [removed, added] = [before, after].map((lines) =>
    lines.slice(head, lines.length - tail).map(lineKey),
  ) as [string[], string[]];

  const middle: { count: number; added?: boolean; removed?: boolean }[] = diffArrays(removed, added, {
    maxEditLength: MAX_EDITS,
  }) ?? [
    { count: removed.length, removed: true },
    { count: added.length, added: true },
  ];
  const labels = { before: [] as number[], after: [] as number[] };
  let kept = 0;
  for (const run of [{ count: head }, ...middle, { count: tail }] as typeof middle) {
    for (let index = 0; index < run.count; index++) {
      const label = run.added || run.removed ? -kept - 1 : ++kept;
      if (!run.added) labels.before.push(label);
      if (!run.removed) labels.after.push(label);
    }
  }
  return labels;
}
