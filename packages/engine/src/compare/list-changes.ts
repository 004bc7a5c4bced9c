import {
  type Change,
  type ChangedFinding,
  type Compare,
  type HiddenCause,
  type HiddenFinding,
  type SideFinding,
  byPosition,
  byText,
  toFinding,
} from '@nx-debt/core';
import type { Attribution } from './attribute';

export type Lists = Required<
  Pick<Compare, 'added' | 'fixed' | 'movedIntoScope' | 'movedOutOfScope' | 'ignored' | 'hidden'>
>;

const MAX_TEXT = 200;

export const byPlace = (a: ChangedFinding, b: ChangedFinding): number =>
  byText(a.path, b.path) || byPosition(a, b);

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

function toHidden(attribution: Attribution, { before, after, count, cause }: Change): HiddenFinding {
  const now = (after ?? before) as SideFinding;
  // Where the rule does not look, only the place is known. The rest is the old finding's.
  const { line, column } = now.match;
  const { fingerprint, message, code } = (before ?? now).match;
  const match = now.unseenBy ? { ...now.match, line, column, fingerprint, message, code } : now.match;
  return {
    ...toChanged(attribution, { ...now, match }, count),
    cause: cause as HiddenCause,
    isNew: !before,
    ...(now.match.ignored && { hasReason: now.match.hasReason === true }),
  };
}

/** The findings of each outcome that the report covers, by their places. */
export function listChanges(attribution: Attribution, changes: Change[]): Lists {
  const { filter } = attribution;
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
  return {
    added: listed('after', ({ outcome }) => outcome === 'added'),
    fixed: listed('before', ({ outcome }) => outcome === 'fixed'),
    movedIntoScope: listed('after', ({ outcome }) => outcome === 'movedIntoScope'),
    movedOutOfScope: listed(
      'before',
      ({ cause }) => cause !== undefined && cause !== 'ignore' && cause !== 'unproven',
    ),
    ignored: listed('after', ({ cause }) => cause === 'ignore'),
    hidden: changes
      .filter(({ outcome, before, after }) => outcome === 'hidden' && (isShown(before) || isShown(after)))
      .map((change) => toHidden(attribution, change))
      .sort(byPlace),
  };
}
