import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` if a known name is close to the given one, else ''. */
export function didYouMean(given: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const lower = known.map((name) => name.toLowerCase());
  const best = closest(given.toLowerCase(), lower);
  const isClose = distance(given.toLowerCase(), best) <= Math.max(2, given.length / 3);
  const name =
    known[lower.indexOf(isClose ? best : (lower.find((it) => it.endsWith(given.toLowerCase())) ?? ''))];
  return name ? ` Did you mean "${name}"?` : '';
}
