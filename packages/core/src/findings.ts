import { round } from './collections';
import type { Rule } from './config/rule';
import type { Match } from './match/matches';
import type { Finding } from './results';

export function toFinding({ line, column, count, fingerprint, message }: Match, rule: Rule): Finding {
  const score = round(count * rule.info.debtScore);
  const finding: Finding =
    line === undefined
      ? { rule: rule.id, count, score, fingerprint }
      : { rule: rule.id, line, column, count, score, fingerprint };
  if (message !== undefined) finding.message = message;
  return finding;
}

export const byPosition = (a: Finding, b: Finding): number =>
  (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
