export const toList = <T>(value: T | readonly T[] | undefined): T[] =>
  value === undefined ? [] : Array.isArray(value) ? [...(value as T[])] : [value as T];

/** An order that is the same in every locale. */
export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Scores may be fractions; rounding makes a total independent of the order of addition. */
export const round = (value: number): number => Math.round(value * 1e6) / 1e6 || 0;

export const sum = <T>(items: readonly T[], valueOf: (item: T) => number): number =>
  round(items.reduce((total, item) => total + valueOf(item), 0));

export const scoreOf = (items: readonly { score: number }[]): number => sum(items, (item) => item.score);

export function addTo<K>(totals: Map<K, number>, key: K, amount: number): void {
  totals.set(key, round((totals.get(key) ?? 0) + amount));
}

export const worstFirst = (scores: ReadonlyMap<string, number>): { name: string; score: number }[] =>
  [...scores]
    .map(([name, score]) => ({ name, score }))
    .sort((a, b) => b.score - a.score || byText(a.name, b.name));
