import { isStylesheet } from '../languages';
import { standsInFor } from './declarations';
import { areAlike, hasInItsPlace } from './edited-in-place';
import { leadsNextLine, silencesFile } from './line-kinds';
import type { Line, Neighbours, NearbyCode } from './nearby-code';
import { haveOtherSubjects, shareName } from './other-subject';
import { totalWeight, weightOf } from './words';

/** Evidence is counted in names: one shared name that is not an everyday one gives 1. This much makes a pair. */
export const ENOUGH_EVIDENCE = 2;

/** The nearer two findings are, the less their code has to show. */
const NEARNESS = { sameFile: 0.5, sameHunk: 1.7, samePlace: 2, unmoved: 2.5 };
/** What a line adds if both have it: at the least, also with other names, and at the most, by its names. */
const ALIKE_LINE = 0.7;
const SAME_LINE = 1.5;
/** What it adds that both lie in a declaration of one name, or that one's took the place of the other's code. */
const SAME_OWNER = 1.2;
/** What it adds that a tool's two messages name the same thing. */
const SAME_SUBJECT = 0.5;
const MIN_SHARED_FOR_OWNER = 0.5;
/** A line with fewer names has the shape of many others. */
const MIN_NAMES_FOR_SHAPE = 3;
/** Two blocks with this many names each, and none in common, are different code. */
const MIN_NAMES_IN_BODY = 2;

/** The weight of the shared names, less for each name that only one side has. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const name of a) if (b.has(name)) shared += weightOf(name);
  return shared === 0 ? 0 : (shared * shared) / Math.sqrt(totalWeight(a) * totalWeight(b));
}

const isRenamed = (a: Line, b: Line): boolean => a.shape === b.shape && a.names.length >= MIN_NAMES_FOR_SHAPE;

/** `shapes` has those that were counted already: in a list or a table, all lines have one shape. */
function neighbourEvidence(a: Neighbours, b: Neighbours, shapes: Set<string>): number {
  let lines = 0;
  for (const [index, line] of a.lines.entries()) {
    const other = b.lines[index];
    if (line.key === other?.key) {
      lines += Math.max(ALIKE_LINE, Math.min(totalWeight(new Set(line.names)), SAME_LINE));
    } else if (other && isRenamed(line, other) && !shapes.has(line.shape)) {
      lines += ALIKE_LINE;
      shapes.add(line.shape);
    } else break;
  }
  return Math.max(lines, overlap(a.names, b.names) / 2);
}

/** The code was extracted into a declaration, or one was inlined. */
const isExtracted = (old: NearbyCode, now: NearbyCode): boolean =>
  standsInFor(now.owner, now.finding, old.finding) || standsInFor(old.owner, old.finding, now.finding);

const withoutExport = ({ line }: NearbyCode): string => line.key.replace(/^export/, '');

function ownerEvidence(a: NearbyCode, b: NearbyCode, shared: number, copies: number): number {
  if (a.lastToken !== b.lastToken) return 0;
  const isSameLine = withoutExport(a) === withoutExport(b);
  if (isSameLine && (a.isDeclaration || b.isDeclaration)) return ENOUGH_EVIDENCE / copies;
  const hasShared = shared >= MIN_SHARED_FOR_OWNER;
  // Where a type is extracted, each member leaves a long line for a short one, and keeps only its name.
  const isSameCode = (isSameLine && hasShared) || (a.member !== undefined && a.member === b.member);
  if (isSameCode && isExtracted(a, b) && hasInItsPlace(a.finding, b.owner)) return ENOUGH_EVIDENCE;
  const isSame = a.owner !== undefined && a.owner === b.owner;
  return hasShared && (isSame || isExtracted(a, b)) ? SAME_OWNER : 0;
}

/** One declaration of a stylesheet is in many of them. */
const commonnessOf = ({ finding }: NearbyCode): number => (isStylesheet(finding.path) ? 2 : 1);

/** Two lines that each say something, and share neither a name nor their shape, are not one edited line. */
function mayBeOneLine(a: NearbyCode, b: NearbyCode): boolean {
  const weights = [a, b].map(({ isBareComment, names }) => (isBareComment ? 0 : totalWeight(names)));
  return (
    a.line.key === b.line.key ||
    (a.line.shape === b.line.shape && !a.isProse) ||
    Math.min(...weights) < 1 ||
    Math.max(...weights) <= 1 ||
    overlap(a.names, b.names) > 0
  );
}

/** However near they are, the new one is about other code than the old one was. */
function isAboutOtherCode(old: NearbyCode, now: NearbyCode, around: number): boolean {
  if (silencesFile(now.line.key) && !silencesFile(old.line.key)) return true;
  // Each has its own line on the other side, and it is not the other's.
  if (old.isEditedInPlace && now.isEditedInPlace && !areAlike(old.finding, now.finding)) return true;
  const [was, is] = [old.member, now.member];
  if (was && is && was !== is && now.names.has(was) && old.names.has(is)) return true;
  const startsOwnBlock = ({ line, isBareComment, below }: NearbyCode): boolean =>
    !isBareComment && leadsNextLine(line.key) && totalWeight(below.names) >= MIN_NAMES_IN_BODY;
  return (
    around === 0 &&
    overlap(old.names, now.names) === 0 &&
    old.line.key !== now.line.key &&
    [old, now].every(startsOwnBlock)
  );
}

function nearness(a: NearbyCode, b: NearbyCode): number {
  if (a.finding.file !== b.finding.file) return 0;
  if (a.hunk !== b.hunk) {
    const isReordered = a.block !== undefined && a.block === b.block && a.line.key === b.line.key;
    return isReordered && a.line.names.length > 0 && !a.isBareComment
      ? NEARNESS.samePlace
      : NEARNESS.sameFile;
  }
  const isLevel = (way: 'above' | 'below'): boolean => a[way].toEdge === (b[way].toEdge ?? -1);
  const isSameLine = a.line.key === b.line.key;
  // A diff shows such a line as untouched, so only the code that it belongs to can say that it went elsewhere.
  if (isSameLine && a.above.toEdge === 0 && b.above.toEdge === 0) return NEARNESS.unmoved;
  return isSameLine || isLevel('above') || isLevel('below') ? NEARNESS.samePlace : NEARNESS.sameHunk;
}

/**
 * How much speaks for an old and a new finding on changed lines being the same one. `copies` is how many findings have such a
 * line: the more common the line, the more has to come from the code around it.
 */
export function evidenceFor(a: NearbyCode, b: NearbyCode, copies: number): number {
  const near = nearness(a, b);
  if ((near === 0 && (a.servesFile || b.servesFile)) || haveOtherSubjects(a.finding, b.finding)) return 0;
  const shapes = new Set([a.line.shape]);
  const around = neighbourEvidence(a.above, b.above, shapes) + neighbourEvidence(a.below, b.below, shapes);
  if (isAboutOtherCode(a, b, around)) return 0;
  // A function's first line can change beyond recognition, and still be known by the body that moved with it.
  if (!mayBeOneLine(a, b)) return a.isProse || b.isProse ? 0 : around;

  const shared = overlap(a.names, b.names);
  const shape = isRenamed(a.line, b.line) && !a.isProse ? ALIKE_LINE : 0;
  const line = Math.max(shared, shape) / (near >= NEARNESS.sameHunk ? 1 : copies * commonnessOf(a));
  const owner = ownerEvidence(a, b, shared, copies);
  if (near === 0) {
    // A line that is still in its place did not go to another file, however much one there looks like it.
    if ((a.isEditedInPlace || b.isEditedInPlace) && !isExtracted(a, b)) return around;
    // Tests and the code that they test have many alike lines, so one alone does not come into scope.
    if (a.finding.unseenBy && !a.isProse && owner === 0 && around < ALIKE_LINE) return 0;
  }
  const subject = shareName(a.finding, b.finding) ? SAME_SUBJECT : 0;
  const tieBreak = (a.lastName === b.lastName ? 0.02 : 0) + (a.line.key === b.line.key ? 0.01 : 0);
  return near + line + around + owner + subject + tieBreak;
}
