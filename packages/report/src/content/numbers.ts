import { type Finding, plural, round, sum } from '@nx-debt/core';

export const signed = (value: number): string => `${value > 0 ? '+' : ''}${round(value)}`;

export const shortHash = (hash: string): string => hash.slice(0, 8);

export const countOf = (findings: readonly Pick<Finding, 'count'>[]): number =>
  sum(findings, ({ count }) => count);

export const findingCount = (findings: readonly Pick<Finding, 'count'>[]): string =>
  plural(countOf(findings), 'finding');

export const times = (count: number): string => (count === 1 ? '' : ` ×${count}`);

export const more = (count: number, noun: string): string => plural(count, `more ${noun}`);

export function share(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return percent > 0 && percent < 1 ? '<1%' : `${Math.round(percent)}%`;
}

/** Highest score first; ties keep their order. */
export const byScore = <T extends { score: number }>(items: readonly T[]): T[] =>
  items.toSorted((a, b) => b.score - a.score);
