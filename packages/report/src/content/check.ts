import { type Adoption, type Check, type Finding, UNOWNED, groupBy, plural, scoreOf } from '@nx-debt/core';
import { percentDone } from '../html/data/percent-done';
import { byScore, countOf, findingCount, shortHash } from './numbers';
import { said } from './said';

interface RuleInFile {
  id: string;
  score: number;
  count: number;
  maxLines?: number;
  isAmount?: true;
  lines: number[];
  /** What the rule or its tool said, without repeats. */
  messages: string[];
}

/** "12 findings in 3 of 40 files, at 1a2b3c4d" */
export function checkBasis({ rules, filesWithFindings, stats, revision }: Check): string {
  const files = plural(stats.files, 'file');
  const found =
    filesWithFindings === 0
      ? `No findings in ${files}`
      : `${findingCount(rules)} in ${filesWithFindings} of ${files}`;
  if (!revision) return found;
  return `${found}, at ${shortHash(revision.hash)}${revision.dirty ? ' with uncommitted changes' : ''}`;
}

/** A sentence on what the score leaves out, if it leaves out anything. */
export function notCounted({ ignored, skipped }: Check): string[] {
  const parts = [
    ignored.length > 0 && `${findingCount(ignored)} under debt-ignore-next-line`,
    skipped.length > 0 && plural(skipped.length, 'skipped file'),
  ].filter(Boolean);
  return parts.length > 0 ? [`Not counted: ${parts.join(', ')}.`] : [];
}

const withDebt = <T extends { score: number }>(items: T[]): T[] =>
  byScore(items.filter(({ score }) => score > 0));

/** None when all debt is in the root project: that would only repeat the total. */
export function rankedProjects({ projects }: Check): Check['projects'] {
  const ranked = withDebt(projects);
  return ranked.some(({ root }) => root !== '.') ? ranked : [];
}

/** None when CODEOWNERS covers none of them. */
export const ifOwned = <T extends { name: string }>(owners: T[]): T[] =>
  owners.some(({ name }) => name !== UNOWNED) ? owners : [];

export const rankedOwners = ({ owners }: Check): Check['owners'] => ifOwned(withDebt(owners));

export const matchedRules = ({ rules }: Check): Check['rules'] =>
  byScore(rules.filter(({ count }) => count > 0));

export function rulesInFile(findings: Finding[]): RuleInFile[] {
  return byScore(
    [...groupBy(findings, ({ rule }) => rule)].map(([id, group]) => ({
      id,
      score: scoreOf(group),
      count: countOf(group),
      maxLines: group[0]?.maxLines,
      isAmount: group[0]?.isAmount,
      lines: [...new Set(group.flatMap(({ line }) => line ?? []))],
      messages: [...new Set(group.flatMap((finding) => said(finding) ?? []))],
    })),
  );
}

/** Where to start in a file: the first line of its worst rule that has lines. */
export const firstLine = (rules: RuleInFile[]): number | undefined =>
  rules.find(({ lines }) => lines.length > 0)?.lines[0];

export function migrationState(metric: Adoption): string {
  const percent = percentDone(metric);
  if (percent === null) return 'nothing to count';
  return metric.debt === 0 ? '100% done' : `${percent}% done, ${metric.debt} left`;
}
