import { addTo } from '../collections';
import { extensionOf } from '../paths';
import type { Pair } from './pair-findings';
import { type Spot, lineKeysOf } from './spots';

export type Outcome = 'added' | 'fixed' | 'movedIntoScope' | 'movedOutOfScope' | 'ignored';

export interface Change {
  outcome: Outcome;
  spot: Spot;
  count: number;
}

function classify({ before, after, count }: Pair): Change[] {
  const wasScored = before !== undefined && !before.isGhost && !before.match.ignored;
  if (!after) return wasScored ? [{ outcome: 'fixed', spot: before, count }] : [];
  if (after.isGhost) return wasScored ? [{ outcome: 'movedOutOfScope', spot: before, count }] : [];
  if (after.match.ignored) return before?.match.ignored ? [] : [{ outcome: 'ignored', spot: after, count }];
  if (wasScored) return [];
  return [{ outcome: before?.isGhost ? 'movedIntoScope' : 'added', spot: after, count }];
}

/** What the pairs mean for the score. A finding that stayed, moved or was edited is no change. */
export const classifyPairs = (pairs: Pair[]): Change[] => pairs.flatMap(classify);

const kindOf = (path: string): string => extensionOf(path).replace(/^\.([cm]?[jt]sx?|vue|svelte)$/, 'script');

/** Code only moves between files of one language; a line in a snapshot or a doc is a copy. */
export const isSameLanguage = (a: string, b: string): boolean => kindOf(a) === kindOf(b);

/** How many more times each line stands in `after` than in `before`; negative for removed lines. */
export function lineBalance(before: string, after: string): Map<string, number> {
  const balance = new Map<string, number>();
  for (const key of lineKeysOf(before)) addTo(balance, key, -1);
  for (const key of lineKeysOf(after)) addTo(balance, key, 1);
  return balance;
}
