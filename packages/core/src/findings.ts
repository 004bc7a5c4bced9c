import { round } from './collections';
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
  if (message !== undefined) finding.message = message;
  if (maxLines !== undefined) finding.maxLines = maxLines;
  return finding;
}

export const byPosition = (a: Finding, b: Finding): number =>
  (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
