import type { Pair } from './pair-findings';
import type { Spot } from './spots';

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
