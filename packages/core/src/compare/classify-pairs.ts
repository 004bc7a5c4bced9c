import { round } from '../collections';
import { isBlocker } from '../config/rule';
import type { HiddenCause } from '../results';
import type { BySettings } from './changed-file';
import type { SideFinding } from './side-findings';

/** What a change did to a finding. It has no `before` if it is new, and no `after` if it is gone. */
export interface Change {
  /** `movedIntoScope` and `switchedOn` are old code that is scored from now on, by its move or by new settings. */
  outcome: 'added' | 'fixed' | 'movedIntoScope' | 'switchedOn' | 'hidden';
  before?: SideFinding;
  after?: SideFinding;
  count: number;
  cause?: HiddenCause;
}

const causeOf = ({ unseenBy, match }: SideFinding): HiddenCause | undefined =>
  unseenBy ?? (match.ignored ? 'ignore' : undefined);

/** How much of `count` each side's settings score. */
function scoredOf(finding: SideFinding | undefined, count: number): BySettings<number> {
  if (!finding || causeOf(finding)) return { base: 0, today: 0 };
  const { base = count, today = count } = finding.match.counts ?? {};
  return { base: Math.min(count, base), today: Math.min(count, today) };
}

/**
 * Decides what became of a finding, from the four ways to look at it:
 *
 * |                  | the base's settings | today's settings |
 * | the base's files | `was.base`          | `was.today`      |
 * | the head's files | `is.base`           | `is.today`       |
 *
 * The columns are equal unless the change edits settings. There is nothing to tell of a finding that stayed, moved or
 * was edited, or that was out of sight all along.
 */
export function classify(pair: Omit<Change, 'outcome' | 'cause'>): Change[] {
  const { before, after, count } = pair;
  const was = scoredOf(before, count);
  const is = scoredOf(after, count);
  const as = (outcome: Change['outcome'], amount: number, cause?: HiddenCause): Change[] =>
    round(amount) > 0 ? [{ ...pair, outcome, count: round(amount), ...(cause && { cause }) }] : [];

  // A blocker's finding counts whether it is old or new, so the base need not have been looked at.
  if (isBlocker(after?.rule) && is.today > 0) return as('added', is.today);

  // Gone. It is fixed only if both settings had it.
  if (!after) {
    if (isBlocker(before?.rule)) return [];
    const had = Math.min(was.base, was.today);
    return before?.match.isDoubtful ? as('hidden', had, 'unproven') : as('fixed', had);
  }

  // There, but under a comment, a mark or a path that keeps both settings from scoring it.
  const cause = causeOf(after);
  if (cause && !before) return after.match.isDoubtful ? [] : as('hidden', count, cause);
  // A folder may move together with its entry under `exclude`. Only today's settings then see its old path.
  if (cause) return as('hidden', cause === 'path' ? was.base : Math.max(was.base, was.today), cause);

  if (was.base + was.today === 0) {
    if (before?.unseenBy) return as('movedIntoScope', is.today);
    // New. What only the base's settings find of it is hidden by the edit of them.
    const hidden = as('hidden', is.base - is.today, 'config').map((it) => ({ ...it, before: undefined }));
    return [...as('added', is.today), ...hidden];
  }

  // Old, since one of the settings had it.
  return [
    ...as('hidden', was.base - is.today, 'config'),
    ...(was.today === 0 ? as('movedIntoScope', is.today) : as('switchedOn', is.today - was.base)),
  ];
}
