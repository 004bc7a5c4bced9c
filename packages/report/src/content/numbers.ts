import { type Counted, type Finding, describeCount, plural, round, sum, isSize } from '@nx-debt/core';

export const signed = (value: number): string => `${value > 0 ? '+' : ''}${round(value)}`;

export const shortHash = (hash: string): string => hash.slice(0, 8);

export const countOf = (findings: readonly Pick<Finding, 'count'>[]): number =>
  sum(findings, ({ count }) => count);

export const findingCount = (findings: readonly Counted[]): string => describeCount(findings);

/** What follows a rule's id or a place: " ×3", " (120 lines over)", or nothing for one finding. */
export function times(counted: Counted): string {
  if (isSize(counted)) return ` (${describeCount([counted])})`;
  return counted.count === 1 ? '' : ` ×${counted.count}`;
}

export const more = (count: number, noun: string): string => plural(count, `more ${noun}`);

export function share(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return percent > 0 && percent < 1 ? '<1%' : `${Math.round(percent)}%`;
}

/** Highest score first; ties keep their order. */
export const byScore = <T extends { score: number }>(items: readonly T[]): T[] =>
  items.toSorted((a, b) => b.score - a.score);
