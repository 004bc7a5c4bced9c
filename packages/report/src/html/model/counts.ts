import type { RuleInfo } from '@nx-debt/core';
import { counted, number } from './format';

export interface Counts {
  /** Findings and lines over a size limit together. */
  count: number;
  /** The part of `count` that is lines over a size limit. */
  linesOver: number;
}

type Counted = { rule?: Pick<RuleInfo, 'maxLines'>; count: number };

export function countsOf(findings: Counted[]): Counts {
  const counts = { count: 0, linesOver: 0 };
  for (const { rule, count } of findings) {
    counts.count += count;
    if (rule?.maxLines !== undefined) counts.linesOver += count;
  }
  return counts;
}

export const linesOverText = (lines: number): string => `${counted(lines, 'line')} over`;

/** "3 findings", "120 lines over" or "3 findings and 120 lines over". */
export function describeCounts({ count, linesOver }: Counts): string {
  const findings = counted(count - linesOver, 'finding');
  if (linesOver === 0) return findings;
  return count > linesOver ? `${findings} and ${linesOverText(linesOver)}` : linesOverText(linesOver);
}

/** The same for a column that is headed "Findings". */
export function countsCell({ count, linesOver }: Counts): string {
  if (linesOver === 0) return number(count);
  return (count > linesOver ? `${number(count - linesOver)} + ` : '') + linesOverText(linesOver);
}
