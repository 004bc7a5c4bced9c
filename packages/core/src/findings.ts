import { round, sum } from './collections';
import type { Rule } from './config/rule';
import type { Match } from './match/matches';
import type { Finding } from './results';

export function toFinding(match: Match, rule: Rule): Finding {
  const { line, column, endLine, endColumn, count, fingerprint, message } = match;
  const { debtScore, maxLines } = rule.info;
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
  return finding;
}

/** A finding, or a rule's total. With `maxLines`, the count is lines over that limit. */
export type Counted = Pick<Finding, 'count' | 'maxLines'>;

/** "3 findings", "120 lines over" or "3 findings and 120 lines over". */
export function describeCount(items: readonly Counted[]): string {
  const findings = sum(items, ({ count, maxLines }) => (maxLines === undefined ? count : 0));
  const lines = sum(items, ({ count, maxLines }) => (maxLines === undefined ? 0 : count));
  const found = `${findings} finding${findings === 1 ? '' : 's'}`;
  const over = `${lines} line${lines === 1 ? '' : 's'} over`;
  if (lines > 0) return findings > 0 ? `${found} and ${over}` : over;
  return items.length > 0 && items.every(({ maxLines }) => maxLines !== undefined) ? over : found;
}

export const byPosition = (a: Finding, b: Finding): number =>
  (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
