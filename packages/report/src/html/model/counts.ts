import type { RuleInfo } from '@nx-debt/core';
import { counted, number } from './format';

export interface Counts {
  /** Findings, lines over a size limit and amounts together. */
  count: number;
  /** The part of `count` that is lines over a size limit. */
  linesOver: number;
  /** The part of `count` that is numbers from a tool's messages. */
  amount: number;
}

type Counted = { rule?: Pick<RuleInfo, 'maxLines' | 'isAmount'>; count: number };

export function countsOf(findings: Counted[]): Counts {
  const counts = { count: 0, linesOver: 0, amount: 0 };
  for (const { rule, count } of findings) {
    counts.count += count;
    if (rule?.maxLines !== undefined) counts.linesOver += count;
    if (rule?.isAmount) counts.amount += count;
  }
  return counts;
}

const linesOverText = (lines: number): string => `${counted(lines, 'line')} over`;

const amountText = (amount: number): string => `an amount of ${number(amount)}`;

/** Each unit that has a count, or else no findings. */
function partsOf({ count, linesOver, amount }: Counts, findingsText: (count: number) => string): string[] {
  const sizes = [
    ...(linesOver > 0 ? [linesOverText(linesOver)] : []),
    ...(amount > 0 ? [amountText(amount)] : []),
  ];
  // Amounts may be fractions, whose sums are not exact.
  const findings = Math.round((count - linesOver - amount) * 1e6) / 1e6;
  return findings > 0 || sizes.length === 0 ? [findingsText(findings), ...sizes] : sizes;
}

/** "3 findings", "120 lines over" or "3 findings and 120 lines over". */
export const describeCounts = (counts: Counts): string =>
  partsOf(counts, (count) => counted(count, 'finding')).join(' and ');

/** The same for a column that is headed "Findings". */
export const countsCell = (counts: Counts): string => partsOf(counts, number).join(' + ');
