import { byText, groupBy, scoreOf, sum } from './collections';
import type { Finding } from './results';

/** The findings that have a tool's code, summed up for each, worst first. */
export const totalsByCode = (findings: Finding[]): { code: string; count: number; score: number }[] =>
  [...groupBy(findings, ({ code }) => code)]
    .flatMap(([code, alike]) =>
      code === undefined ? [] : { code, count: sum(alike, ({ count }) => count), score: scoreOf(alike) },
    )
    .sort((a, b) => b.score - a.score || b.count - a.count || byText(a.code, b.code));
