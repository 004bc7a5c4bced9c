import type { RuleInfo } from '@nx-debt/core';
import type { Counts } from './counts';
import type { FileRow } from './files';

export interface Total extends Counts {
  files: number;
  score: number;
}

export function totalOf(files: FileRow[]): Total {
  return {
    files: files.length,
    count: files.reduce((sum, file) => sum + file.count, 0),
    linesOver: files.reduce((sum, file) => sum + file.linesOver, 0),
    amount: files.reduce((sum, file) => sum + file.amount, 0),
    score: files.reduce((sum, file) => sum + file.score, 0),
  };
}

/** One total for each rule, also those at zero. */
export function totalsByRule(files: FileRow[], rules: RuleInfo[]): (Total & { rule: RuleInfo })[] {
  const totals = new Map(
    rules.map((rule) => [rule, { rule, files: 0, count: 0, linesOver: 0, amount: 0, score: 0 }]),
  );
  const lastFile = new Map<RuleInfo, FileRow>();
  for (const file of files) {
    for (const { rule, count, score } of file.findings) {
      const total = totals.get(rule);
      if (!total) continue;
      total.count += count;
      if (rule.maxLines !== undefined) total.linesOver += count;
      if (rule.isAmount) total.amount += count;
      total.score += score;
      if (lastFile.get(rule) !== file) total.files++;
      lastFile.set(rule, file);
    }
  }
  return [...totals.values()];
}

/** One total for each code of each tool rule. */
export function totalsByCode(files: FileRow[]): (Total & { rule: RuleInfo; code: string })[] {
  const totals = new Map<string, Total & { rule: RuleInfo; code: string; lastFile?: FileRow }>();
  for (const file of files) {
    for (const { rule, code, count, score } of file.findings) {
      if (!code) continue;
      const key = JSON.stringify([rule.id, code]);
      const total = totals.get(key) ?? {
        rule,
        code,
        files: 0,
        count: 0,
        linesOver: 0,
        amount: 0,
        score: 0,
        lastFile: undefined,
      };
      totals.set(key, total);
      total.count += count;
      total.score += score;
      if (total.lastFile !== file) total.files++;
      total.lastFile = file;
    }
  }
  return [...totals.values()];
}

export function groupBy(files: FileRow[], keysOf: (file: FileRow) => string[]): [string, FileRow[]][] {
  const groups = new Map<string, FileRow[]>();
  for (const file of files) {
    for (const key of keysOf(file)) {
      if (!groups.get(key)?.push(file)) groups.set(key, [file]);
    }
  }
  return [...groups];
}

export function totalsByOwner(files: FileRow[]): (Total & { name: string })[] {
  return groupBy(files, (file) => file.owners).map(([name, owned]) => ({ name, ...totalOf(owned) }));
}
