import {
  type Change,
  type ChangedFinding,
  type Compare,
  type HiddenCause,
  type HiddenFinding,
  type SideFinding,
  byPosition,
  byText,
  groupBy,
  scoreOf,
  sum,
  toFinding,
} from '@nx-debt/core';
import type { Accepted } from './accepted';
import type { Attribution } from './attribute';

export type FindingLists = Required<
  Pick<Compare, 'added' | 'accepted' | 'fixed' | 'movedIntoScope' | 'hidden' | 'switchedOn'>
>;

const MAX_TEXT = 200;

const byPlace = (a: ChangedFinding, b: ChangedFinding): number => byText(a.path, b.path) || byPosition(a, b);

/** A long line is shown from just before the match. */
function excerpt(line: string, column: number): string {
  const start = column > MAX_TEXT * 0.75 && line.length > MAX_TEXT ? column - MAX_TEXT / 4 : 0;
  return line
    .slice(start, start + 2 * MAX_TEXT)
    .trim()
    .slice(0, MAX_TEXT);
}

/** A finding that was fixed in a moved file is to the credit of the project that the file is in now. */
function toChanged({ projectOf }: Attribution, finding: SideFinding, count: number): ChangedFinding {
  const { path, match, rule, at, file } = finding;
  const project = projectOf(file.versions.after?.path ?? path);
  return {
    path,
    project,
    ...toFinding({ ...match, count }, rule),
    ...(at && { text: excerpt(at.text, at.column) }),
  };
}

function toHidden(
  attribution: Attribution,
  { reasonFor }: Accepted,
  { before, after, count, cause }: Change,
): HiddenFinding {
  const now = (after ?? before) as SideFinding;
  // Where the rule does not look, only the place is known. The rest is the old finding's.
  const { line, column } = now.match;
  const { fingerprint, message, code } = (before ?? now).match;
  const match = now.unseenBy ? { ...now.match, line, column, fingerprint, message, code } : now.match;
  const reason = before ? undefined : reasonFor(now.path, now.rule.id);
  return {
    ...toChanged(attribution, { ...now, match }, count),
    cause: cause as HiddenCause,
    isNew: !before,
    ...(now.match.ignored && { hasReason: now.match.hasReason === true }),
    ...(reason !== undefined && { hasReason: true, reason }),
  };
}

/** The findings of each outcome that the report covers, by their places. */
export function listChanges(attribution: Attribution, changes: Change[], accepted: Accepted): FindingLists {
  const { filter } = attribution;
  const { reasonFor } = accepted;
  const listed = (side: 'before' | 'after', test: (change: Change) => boolean): ChangedFinding[] =>
    changes
      .flatMap((change) => {
        const finding = change[side];
        return finding && test(change) && filter(finding.path)
          ? toChanged(attribution, finding, change.count)
          : [];
      })
      .sort(byPlace);
  const isShown = (finding?: SideFinding): boolean => finding !== undefined && filter(finding.path);
  const written = listed('after', ({ outcome }) => outcome === 'added');
  const switchedOn = listed('after', ({ outcome }) => outcome === 'switchedOn');
  return {
    added: written.filter(({ path, rule }) => reasonFor(path, rule) === undefined),
    accepted: written.flatMap((finding) => {
      const reason = reasonFor(finding.path, finding.rule);
      return reason === undefined ? [] : { ...finding, reason };
    }),
    fixed: listed('before', ({ outcome }) => outcome === 'fixed'),
    movedIntoScope: listed('after', ({ outcome }) => outcome === 'movedIntoScope'),
    hidden: changes
      .filter(({ outcome, before, after }) => outcome === 'hidden' && (isShown(before) || isShown(after)))
      .map((change) => toHidden(attribution, accepted, change))
      .sort(byPlace),
    switchedOn: [...groupBy(switchedOn, ({ rule }) => rule)]
      .map(([rule, own]) => ({ rule, count: sum(own, ({ count }) => count), score: scoreOf(own) }))
      .sort((a, b) => b.score - a.score),
  };
}
