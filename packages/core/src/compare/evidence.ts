import type { Line, Neighbours, Surroundings } from './surroundings';
import { totalWeight, weightOf } from './words';

/** Evidence is counted in names: one shared name that is not an everyday one gives 1. This much makes a pair. */
export const ENOUGH_EVIDENCE = 2;

/** The nearer two findings are, the less their code has to show. */
const NEARNESS = { sameFile: 0.5, sameHunk: 1.7, samePlace: 2 };
/** What a line adds if both have it: at the least, also with other names, and at the most, by its names. */
const ALIKE_LINE = 0.7;
const SAME_LINE = 1.5;
/** A line with fewer names has the shape of many others. */
const MIN_NAMES_FOR_SHAPE = 3;

/** The weight of the shared names, less for each name that only one side has. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const name of a) if (b.has(name)) shared += weightOf(name);
  return shared === 0 ? 0 : (shared * shared) / Math.sqrt(totalWeight(a) * totalWeight(b));
}

const isRenamed = (a: Line, b: Line): boolean => a.shape === b.shape && a.names.length >= MIN_NAMES_FOR_SHAPE;

function neighbourEvidence(a: Neighbours, b: Neighbours): number {
  let lines = 0;
  for (const [index, line] of a.lines.entries()) {
    const other = b.lines[index];
    if (!other || (line.key !== other.key && !isRenamed(line, other))) break;
    const rareNames = line.key === other.key ? line.names.filter((name) => weightOf(name) === 1).length : 0;
    lines += Math.max(ALIKE_LINE, Math.min(rareNames, SAME_LINE));
  }
  return Math.max(lines, overlap(a.names, b.names) / 2);
}

/** Two lines that each say something, and share neither a name nor their shape, are not one edited line. */
function mayBeOneLine(a: Surroundings, b: Surroundings): boolean {
  const weights = [a, b].map(({ line }) => totalWeight(line.names));
  return (
    a.line.key === b.line.key ||
    (a.line.shape === b.line.shape && !a.isProse) ||
    Math.min(...weights) < 1 ||
    Math.max(...weights) <= 1 ||
    overlap(a.names, b.names) > 0
  );
}

function nearness(a: Surroundings, b: Surroundings): number {
  if (a.finding.file !== b.finding.file) return 0;
  if (a.hunk !== b.hunk) return NEARNESS.sameFile;
  const isLevel = (way: 'above' | 'below'): boolean => a[way].toEdge === (b[way].toEdge ?? -1);
  return a.line.key === b.line.key || isLevel('above') || isLevel('below')
    ? NEARNESS.samePlace
    : NEARNESS.sameHunk;
}

/**
 * How much speaks for two findings on changed lines being the same one. `copies` is how many findings have such a
 * line: the more common the line, the more has to come from the code around it.
 */
export function evidenceFor(a: Surroundings, b: Surroundings, copies: number): number {
  const near = nearness(a, b);
  if (!mayBeOneLine(a, b) || (near === 0 && (a.servesFile || b.servesFile))) return 0;
  const shape = isRenamed(a.line, b.line) && !a.isProse ? ALIKE_LINE : 0;
  const line = Math.max(overlap(a.names, b.names), shape) / (near >= NEARNESS.sameHunk ? 1 : copies);
  const around = neighbourEvidence(a.above, b.above) + neighbourEvidence(a.below, b.below);
  const tieBreak = (a.lastWord === b.lastWord ? 0.02 : 0) + (a.line.key === b.line.key ? 0.01 : 0);
  return near + line + around + tieBreak;
}
