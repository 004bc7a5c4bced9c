import { type ChangedFinding, type Match, addTo } from '@nx-debt/core';

export const keyOf = (path: string, { rule, line }: Pick<Match, 'rule' | 'line'>): string =>
  `${path}\0${rule}\0${line}`;

/** Returns a function that takes up to a count from the findings at one place, and says how much it got. */
export function stockOf(
  findings: Iterable<[path: string, Pick<Match, 'rule' | 'line' | 'count'>]>,
): (key: string, count: number) => number {
  const stock = new Map<string, number>();
  for (const [path, finding] of findings) addTo(stock, keyOf(path, finding), finding.count);
  return (key, count) => {
    const taken = Math.min(count, stock.get(key) ?? 0);
    addTo(stock, key, -taken);
    return taken;
  };
}

export const located = (findings: ChangedFinding[]): [string, ChangedFinding][] =>
  findings.map((it) => [it.path, it]);
