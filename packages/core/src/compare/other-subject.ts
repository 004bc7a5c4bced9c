import { isRenamed, usesOf } from './is-renamed';
import { type SideFinding, labelOf, standsForFile } from './side-findings';
import { type Subject, subjectOf } from './subject';
import { weightOf } from './words';

const isName = (word: string): boolean => weightOf(word) > 0;

/** Whether the messages of a tool's two findings have a name in common. A list of names may grow or shrink. */
export function shareName(old: SideFinding, now: SideFinding): boolean {
  const names = subjectOf(now)?.names ?? [];
  return (subjectOf(old)?.names ?? []).some((was) =>
    names.some((is) => isRenamed(old, now, was.split(' '), is.split(' '))),
  );
}

/** Whether what one finding points at stands in the other's line too, but not where that one points. */
function standsBeside({ span }: Subject, other: Subject): boolean {
  const name = span.find(isName);
  return name !== undefined && !other.span.includes(name) && [...other.left, ...other.right].includes(name);
}

/** A span such as `any` has no name, and belongs to the one before it. The line has both, and they changed roles. */
function followOtherNames(a: Subject, b: Subject): boolean {
  const was = a.left.findLast(isName);
  const is = b.left.findLast(isName);
  if (was === undefined || is === undefined || was === is || [...a.span, ...b.span].some(isName))
    return false;
  return (a.right.includes(is) && b.left.includes(was)) || (a.left.includes(is) && b.right.includes(was));
}

/** Whether two messages without quotes differ in one word, and that word is a name in the code. */
function differInName(old: SideFinding, now: SideFinding, was: Subject, is: Subject): boolean {
  const gone = was.plainWords.filter((word) => !is.plainWords.includes(word));
  const come = is.plainWords.filter((word) => !was.plainWords.includes(word));
  const isOneName = ([word, ...more]: string[], { file, side }: SideFinding): boolean =>
    word !== undefined && more.length === 0 && isName(word) && usesOf(word, file, side) > 0;
  return isOneName(gone, old) && isOneName(come, now) && !isRenamed(old, now, gone, come);
}

/** Whether a tool's two findings are about different things, however near or alike their lines are. */
export function haveOtherSubjects(old: SideFinding, now: SideFinding): boolean {
  const was = subjectOf(old);
  const is = subjectOf(now);
  if (!was || !is || was.isAboutFile) return false;
  const areNamed = was.names.length > 0 && is.names.length > 0;
  if (areNamed ? !shareName(old, now) : differInName(old, now, was, is)) return true;
  if (standsForFile(old) || standsForFile(now)) return false;
  // This spares most files a diff.
  if (was.left.join() === is.left.join() && was.span.join() === is.span.join()) return false;
  if (old.file === now.file && labelOf(old) > 0 && labelOf(old) === labelOf(now))
    return was.left.length !== is.left.length;
  if (areNamed) return false;
  if (standsBeside(was, is) || standsBeside(is, was) || followOtherNames(was, is)) return true;
  return (
    (was.complaint !== is.complaint || (was.isAtName && is.isAtName)) &&
    was.span.length > 0 &&
    is.span.length > 0 &&
    !was.span.some((word) => is.span.includes(word)) &&
    !isRenamed(old, now, was.span, is.span)
  );
}
