import { groupBy, round } from '../collections';
import { lineKey } from '../match/lines';
import { servesFile } from './line-kinds';
import { haveOtherSubjects } from './other-subject';
import { pairAlike } from './pair-alike';
import { pairByBody } from './pair-by-body';
import { pairRepointed } from './pair-repointed';
import { followsCode, pairWithCode } from './pair-with-code';
import { type Join, type SideFinding, labelOf, standsForFile } from './side-findings';
import { subjectOf } from './subject';
import { REACH } from './words';

/** The same finding on both sides. `count` is 1 unless the finding is a count or a size. */
export interface Pair {
  before: SideFinding;
  after: SideFinding;
  count: number;
}

type Pass = (before: SideFinding[], after: SideFinding[], join: Join) => void;

/** With a whole context of the same words, a line has moved with the code around it. */
const FULL_CONTEXT_WORDS = 10;

/** How many findings with another subject are passed over in search of a partner. */
const MAX_PASSED_OVER = 50;

/** A size is that of one node: what it lost is not there for the next one to gain. */
const isTaken = (it: SideFinding, other: SideFinding): boolean =>
  it.open <= 0 || (it.partner !== undefined && !standsForFile(it) && !standsForFile(other));

const inOrder: Pass = (before, after, join) => {
  let first = 0;
  for (const now of after) {
    while (first < before.length && isTaken(before[first] as SideFinding, now)) first++;
    for (let next = first, passed = 0; now.open > 0 && passed < MAX_PASSED_OVER; next++) {
      const old = before[next];
      if (!old) break;
      if (isTaken(old, now) || isTaken(now, old) || haveOtherSubjects(old, now)) passed++;
      else join(old, now);
    }
  }
};

/** Runs a pass on each group of findings with equal keys. One whose key is false sits it out. */
const by =
  (keyOf: (finding: SideFinding) => unknown, pass: Pass = inOrder): Pass =>
  (before, after, join) => {
    const olds = groupBy(before, keyOf);
    for (const [key, findings] of groupBy(after, keyOf)) {
      const partners = key !== false && olds.get(key);
      if (partners) pass(partners, findings, join);
    }
  };

/** Each pass gets what the earlier ones left, as long as both sides have something left. */
const inTurn =
  (...passes: Pass[]): Pass =>
  (before, after, join) => {
    for (const pass of passes) {
      const [olds, news] = [before.filter(({ open }) => open > 0), after.filter(({ open }) => open > 0)];
      if (olds.length === 0 || news.length === 0) return;
      pass(olds, news, join);
    }
  };

const only =
  (test: (finding: SideFinding) => boolean, pass: Pass): Pass =>
  (before, after, join) =>
    inTurn(pass)(before.filter(test), after.filter(test), join);

/** A long node that has found its other version can only have grown or shrunk. */
const seeksLine = (it: SideFinding): boolean => !standsForFile(it) && !it.partner;
const isOnChangedLine = (it: SideFinding): boolean => seeksLine(it) && labelOf(it) < 0;
const fileOf = ({ file }: SideFinding): unknown => file;
const messageOf = (it: SideFinding): unknown => subjectOf(it)?.complaint ?? it.match.message;
const contextOf = ({ at }: SideFinding): unknown => at?.context;
const textOf = ({ at }: SideFinding): string =>
  lineKey(at?.text.slice(Math.max(0, at.column - REACH), at.column + REACH) ?? '');

const ifAsMany =
  (pass: Pass): Pass =>
  (before, after, join) => {
    if (before.length === after.length) pass(before, after, join);
  };

const stayedInFile = inTurn(
  only(standsForFile, by(messageOf)),
  // This settles most files, also reformatted ones, without a diff.
  only(seeksLine, ifAsMany(by(contextOf, ifAsMany(inOrder)))),
  only(
    seeksLine,
    by(
      (it) => labelOf(it) > 0 && labelOf(it),
      inTurn(by(contextOf), by(messageOf), only(seeksLine, inOrder)),
    ),
  ),
  only(isOnChangedLine, by(contextOf)),
  only(
    isOnChangedLine,
    by((it) => servesFile(it.at?.text.slice(0, REACH) ?? '') && textOf(it)),
  ),
);

/** The lines that a context reaches into may be untouched, so the line's own neighbours have to have changed. */
function movedWithContext(it: SideFinding): unknown {
  const { file, side, at } = it;
  if (!at || followsCode(it) || at.context.split(' ').length <= FULL_CONTEXT_WORDS) return false;
  return file.label(side, at.line - 1) < 0 && file.label(side, at.line + 1) < 0 && at.context;
}

const byCount: Pass = (before, after, join) => {
  inOrder(before.filter(standsForFile), after, join);
  inOrder(before, after.filter(standsForFile), join);
};

/** A file in which every finding has its partner takes no part, so that an edit to it changes no verdict elsewhere. */
function countCopies(...all: SideFinding[][]): (finding: SideFinding) => number {
  const files = new Set(all.flat().filter(isOnChangedLine).map(fileOf));
  const sides = all.map((findings) => findings.filter(({ file }) => files.has(file)));
  const copies = new Map<SideFinding, number>();
  for (const same of sides.flatMap((findings) => [...groupBy(findings, textOf).values()])) {
    const lines = same.filter(
      (it, index) => it.at?.line !== same[index - 1]?.at?.line || it.file !== same[index - 1]?.file,
    );
    for (const finding of same) copies.set(finding, lines.length);
  }
  return (finding) => copies.get(finding) ?? 1;
}

const ofOneRule: Pass = (allBefore, allAfter, join) =>
  inTurn(
    by(fileOf, stayedInFile),
    only(
      isOnChangedLine,
      inTurn(
        by(movedWithContext),
        only(seeksLine, (before, after) => pairAlike(before, after, countCopies(allBefore, allAfter), join)),
        // In a hunk with very many findings, not every pair was tried.
        only(seeksLine, by(fileOf, by(labelOf, by(textOf)))),
      ),
    ),
    pairRepointed,
    only((it) => subjectOf(it) !== undefined && !followsCode(it), pairByBody),
    by(fileOf, byCount),
    only(followsCode, pairWithCode),
  )(allBefore, allAfter, join);

/** Only findings of the same rule, and with the same code of another tool, can be the same. */
export const kindOf = ({ match }: SideFinding): string => `${match.rule}\0${match.code ?? ''}`;

/** Decides which findings are the same before and after. What it finds no partner for stays `open`. */
export function pairFindings(before: SideFinding[], after: SideFinding[]): Pair[] {
  const pairs: Pair[] = [];
  by(kindOf, ofOneRule)(before, after, (old, now) => {
    const count = Math.min(old.open, now.open);
    old.open = round(old.open - count);
    now.open = round(now.open - count);
    old.partner ??= now;
    now.partner ??= old;
    pairs.push({ before: old, after: now, count });
  });
  return pairs;
}
