import type { HiddenCause } from '../results';
import type { SideFinding } from './side-findings';

/** What a change did to a finding. It has no `before` if it is new, and no `after` if it is gone. */
export interface Change {
  outcome: 'added' | 'fixed' | 'movedIntoScope' | 'hidden';
  before?: SideFinding;
  after?: SideFinding;
  count: number;
  cause?: HiddenCause;
}

const causeOf = ({ unseenBy, match }: SideFinding): HiddenCause | undefined =>
  unseenBy ?? (match.ignored ? 'ignore' : undefined);

/** Nothing for a finding that stayed, moved or was edited, or that was out of sight all along. */
export function classify(pair: Omit<Change, 'outcome' | 'cause'>): Change[] {
  const { before, after } = pair;
  const wasScored = before !== undefined && !causeOf(before);
  if (!after) return wasScored ? [{ ...pair, outcome: 'fixed' }] : [];
  const cause = causeOf(after);
  if (cause) return wasScored || !before ? [{ ...pair, outcome: 'hidden', cause }] : [];
  if (wasScored) return [];
  return [{ ...pair, outcome: before?.unseenBy ? 'movedIntoScope' : 'added' }];
}
