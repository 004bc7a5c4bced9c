import { withLf } from '../decode';
import type { Match } from '../match/matches';
import { alignLines } from './align-lines';

/** The old lines from an index up to, but without, another, and the new lines that take their place. */
interface ChangedLines {
  from: number;
  to: number;
  newFrom: number;
  newTo: number;
}

/** The hunk with the label -3 lies between the kept lines 2 and 3. */
const rankOf = (label = Infinity): number => (label > 0 ? label : -label - 0.5);

/** For each old line, the index of the new line that has its place. A deleted line gets the one after it. */
function newIndexes(before: string[], after: string[]): number[] {
  const labels = alignLines(before, after);
  let next = 0;
  return labels.before.map((label) => {
    while (rankOf(labels.after[next]) < rankOf(label)) next++;
    return labels.after[next] === label ? next++ : next;
  });
}

/** A diff in about linear time. A shortest one takes time that grows with the square of the changed lines. */
export function changedLines(before: string[], after: string[]): ChangedLines[] {
  const changes: ChangedLines[] = [];
  let from = 0;
  let newFrom = 0;
  for (const [to, newTo] of [...newIndexes(before, after), after.length].entries()) {
    const isEnd = to === before.length;
    if (!isEnd && (newTo < newFrom || before[to] !== after[newTo])) continue;
    if (to > from || newTo > newFrom) changes.push({ from, to, newFrom, newTo });
    from = to + 1;
    newFrom = newTo + 1;
  }
  return changes;
}

/** Gives a function that moves a match from its line in one text to that line in the next. It keeps its columns. */
export function lineFollower(
  before: string,
  after: string,
): <T extends Pick<Match, 'line' | 'endLine'>>(match: T) => T {
  let indexes: number[] | undefined;
  return (match) => {
    const { line, endLine } = match;
    if (line === undefined || before === after) return match;
    indexes ??= newIndexes(withLf(before).split('\n'), withLf(after).split('\n'));
    const shift = (indexes[line - 1] ?? line - 1) + 1 - line;
    return { ...match, line: line + shift, endLine: endLine && endLine + shift };
  };
}
