import type { History, PackedSeries } from '../data/page-data';
import { type Values, fromSteps } from '../data/steps';
import type { Range } from './timeline';

export interface Series extends Omit<PackedSeries, 'steps'> {
  values: Values;
}

export function unpackSeries(packed: PackedSeries[]): Series[] {
  return packed.map(({ steps, ...line }) => ({ ...line, values: fromSteps(steps) }));
}

/** A line that has ended, such as that of a removed project, comes after all that go on. */
export function highestFirst(series: Series[]): Series[] {
  const hasEnded = ({ values }: Series): number => Number(values.at(-1) === null);
  return series
    .map((line) => ({ line, peak: line.values.reduce<number>((max, value) => Math.max(max, value ?? 0), 0) }))
    .sort((a, b) => hasEnded(a.line) - hasEnded(b.line) || b.peak - a.peak)
    .map(({ line }) => line);
}

/** The revisions at which all rules, or the `only` one, start being tracked, oldest first. */
export function trackingStarts(history: History, only = ''): { index: number; rules: string[] }[] {
  const starts = new Map<number, string[]>();
  for (const { name, steps } of history.splits.rule) {
    const [first, length] = steps;
    if (first !== null || !length || (only && name !== only)) continue;
    starts.set(length, [...(starts.get(length) ?? []), name]);
  }
  return [...starts].map(([index, rules]) => ({ index, rules })).sort((a, b) => a.index - b.index);
}

/** Fractional scores leave rounding dust, which is not a change. */
export const withoutDust = (value: number): number => Math.round(value * 1e6) / 1e6 || 0;

/** The start of a rule's tracking is nobody's doing, while a project that comes or goes takes its debt along. */
function changeAt({ values, starts = [] }: Series, index: number): number {
  const [, step = 0] = starts.find(([start]) => start === index) ?? [];
  return index === 0 ? 0 : (values[index] ?? 0) - (values[index - 1] ?? 0) - step;
}

/** What each revision added to, or took from, the sum of the lines. */
export function changesOf(series: Series[]): number[] {
  return (series[0]?.values ?? []).map((_, index) =>
    withoutDust(series.reduce((sum, line) => sum + changeAt(line, index), 0)),
  );
}

/** The changes of one line, or else of the total. */
export const changesByRevision = (history: History, line?: Series): number[] =>
  changesOf(line ? [line] : unpackSeries(history.splits.rule));

export function changeOver(changes: number[], [from, to]: Range): number {
  return withoutDust(changes.slice(from + 1, to + 1).reduce((sum, change) => sum + change, 0));
}

/** The revisions in the range that added (1) or paid off (-1) the most. */
export function largestChanges(
  changes: number[],
  [from, to]: Range,
  direction: 1 | -1,
  limit: number,
): { index: number; change: number }[] {
  return changes
    .map((change, index) => ({ index, change }))
    .filter(({ index, change }) => index > from && index <= to && change * direction > 0)
    .sort((a, b) => (b.change - a.change) * direction)
    .slice(0, limit);
}

export function revisionName(history: History, index: number): string {
  return history.names[index] || (history.hashes[index] ?? '');
}
