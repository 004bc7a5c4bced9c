import { groupBy } from '../collections';
import { type FileLines, OTHER_SIDE, type SideName } from './changed-file';
import { isComment } from './line-kinds';
import { type SideFinding, labelOf } from './side-findings';
import { REACH, similarity, weightOf, wordsOf } from './words';

/** In a longer hunk, a line with the same names may be there by chance. */
const MAX_HUNK_LINES = 12;
const MIN_NAMES = 2;
const MIN_SIMILARITY = 0.8;

type Hunks = Map<number, number[]>;

const known = { before: new WeakMap<FileLines, Hunks>(), after: new WeakMap<FileLines, Hunks>() };

function linesOfHunk(file: FileLines, side: SideName, label: number): string[] {
  const lines = file.lines(side);
  if (!known[side].has(file))
    known[side].set(
      file,
      groupBy(lines.keys(), (index) => file.label(side, index + 1)),
    );
  const indexes = known[side].get(file)?.get(label) ?? [];
  return indexes.length > MAX_HUNK_LINES ? [] : indexes.map((index) => lines[index] as string);
}

const namesOf = (line: string): Set<string> =>
  new Set(wordsOf(line.slice(0, REACH)).filter((word) => weightOf(word) > 0));

/** Whether the lines of two findings have about the same names. */
export const areAlike = (a: SideFinding, b: SideFinding): boolean =>
  similarity(namesOf(a.at?.text ?? ''), namesOf(b.at?.text ?? '')) >= MIN_SIMILARITY;

/** Whether the other side has a finding's line in the same place, with about the same names. */
export function isEditedInPlace(finding: SideFinding): boolean {
  const { file, side, at } = finding;
  const names = namesOf(at?.text ?? '');
  return (
    names.size >= MIN_NAMES &&
    linesOfHunk(file, OTHER_SIDE[side], labelOf(finding)).some(
      (line) => !isComment(line) && similarity(names, namesOf(line)) >= MIN_SIMILARITY,
    )
  );
}

/** Whether the lines that the other side has in a finding's place use a name. */
export const hasInItsPlace = (finding: SideFinding, name: string | undefined): boolean =>
  name !== undefined &&
  linesOfHunk(finding.file, OTHER_SIDE[finding.side], labelOf(finding)).some((line) =>
    namesOf(line).has(name),
  );
