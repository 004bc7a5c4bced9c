import { round, sum } from './collections';
import type { Rule } from './config/rule';
import type { Match } from './match/matches';
import type { Finding } from './results';

export function toFinding(match: Match, rule: Rule): Finding {
  const { line, column, endLine, endColumn, count, fingerprint, message } = match;
  const { debtScore, maxLines, isAmount } = rule.info;
  const score = round(count * debtScore);
  const finding: Finding =
    line === undefined
      ? { rule: rule.id, count, score, fingerprint }
      : endLine === undefined
        ? { rule: rule.id, line, column, count, score, fingerprint }
        : { rule: rule.id, line, column, endLine, endColumn, count, score, fingerprint };
  if (match.code !== undefined) finding.code = match.code;
  if (message !== undefined) finding.message = message;
  if (maxLines !== undefined) finding.maxLines = maxLines;
  if (isAmount) finding.isAmount = true;
  if (match.fixable || rule.fix) finding.fixable = true;
  return finding;
}

/** A finding, or a rule's total. With `maxLines`, the count is lines over that limit; with `isAmount`, a tool's number. */
export type Counted = Pick<Finding, 'count' | 'maxLines' | 'isAmount'>;

/** Whether a count is a size, and not a number of findings. */
export const isSize = ({ maxLines, isAmount }: Omit<Counted, 'count'>): boolean =>
  maxLines !== undefined || isAmount === true;

const UNITS: { has(item: Counted): boolean; describe(count: number): string }[] = [
  { has: (item) => !isSize(item), describe: (count) => `${count} finding${count === 1 ? '' : 's'}` },
  {
    has: ({ maxLines }) => maxLines !== undefined,
    describe: (count) => `${count} line${count === 1 ? '' : 's'} over`,
  },
  { has: ({ isAmount }) => isAmount === true, describe: (count) => `an amount of ${count}` },
];

/** "3 findings", "120 lines over", "an amount of 30" or "3 findings and 120 lines over". */
export function describeCount(items: readonly Counted[]): string {
  const parts = UNITS.flatMap((unit) => {
    const count = sum(items, (item) => (unit.has(item) ? item.count : 0));
    return count > 0 ? unit.describe(count) : [];
  });
  if (parts.length > 0) return parts.join(' and ');
  return UNITS.find((unit) => items.every((item) => unit.has(item)))?.describe(0) ?? '0 findings';
}

export const byPosition = (a: Finding, b: Finding): number =>
  (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
