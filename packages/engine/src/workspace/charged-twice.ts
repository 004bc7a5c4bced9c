import { type Finding, SAME_CHECKS, addTo, plural } from '@nx-debt/core';

const checksOf = new Map(Object.entries(SAME_CHECKS));

type Charge = Pick<Finding, 'rule' | 'line' | 'code' | 'score'>;

/** One warning for all the lines on which a preset's rule and a tool score the same thing. Each list is one file's. */
export function chargedTwice(files: Iterable<readonly Charge[]>): string | undefined {
  const counts = new Map<string, number>();
  for (const findings of files) {
    const byTools = new Map<string, Charge>();
    for (const it of findings)
      if (it.code && it.score > 0) byTools.set(`${it.line} ${it.code.split('/').at(-1)}`, it);
    if (byTools.size === 0) continue;
    for (const { rule, line, code, score } of findings) {
      if (code !== undefined || score === 0) continue;
      const same = checksOf.get(rule)?.flatMap((check) => byTools.get(`${line} ${check}`) ?? [])[0];
      if (same) addTo(counts, `${rule} and ${same.rule}'s ${same.code}`, 1);
    }
  }
  if (counts.size === 0) return undefined;
  const pairs = [...counts].map(([pair, count]) => `${plural(count, 'finding')} by ${pair}`);
  return `Some debt is scored twice: ${pairs.join('; ')}. Switch the first rule off with "enabled: false", or leave the code out of the tool rule's "codes".`;
}
