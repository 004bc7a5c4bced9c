import { groupBy } from '../collections';
import { isSize } from '../findings';
import { lineKey } from '../match/lines';
import { OTHER_SIDE } from './changed-file';
import { endOfBlock } from './declarations';
import { servesFile, silencesFile } from './line-kinds';
import { haveOtherSubjects } from './other-subject';
import { type Join, type SideFinding, standsForFile } from './side-findings';
import { subjectOf } from './subject';
import { REACH, totalWeight, wordsOf } from './words';

/** A line that left more places than this does not say which of them it came from. */
const MAX_SOURCES = 24;
/** The weight of the names in a line that is unlikely to be written twice by chance. */
const TELLING_LINE = 2;
const WORD = /[\p{L}\p{N}]/u;

const isLongNode = (it: SideFinding): boolean => isSize(it.rule.info) && !standsForFile(it);
const isImport = ({ at }: SideFinding): boolean => at !== undefined && servesFile(at.text.slice(0, REACH));

/** A finding that is about a whole file or a long node, or a line that is there for a whole file. */
export const followsCode = (it: SideFinding): boolean => standsForFile(it) || isLongNode(it) || isImport(it);

function nodeLines(finding: SideFinding): string[] {
  const { line = 1, endLine = line } = finding.match;
  const lines = finding.file.lines(finding.side);
  if (subjectOf(finding)?.isAboutFile) return lines;
  // A tool points only at the head of a function that it measured.
  return lines.slice(
    line - 1,
    finding.rule.info.isAmount ? Math.max(endLine, endOfBlock(lines, line)) : endLine,
  );
}

/** The lines of the code that a finding is about, less those that the other version of that code has too. */
function ownLines(finding: SideFinding): string[] {
  const { file, side, partner } = finding;
  const [lines, others] = isLongNode(finding)
    ? [nodeLines(finding), partner ? nodeLines(partner) : []]
    : [file.lines(side), file.lines(OTHER_SIDE[side])];
  const stayed = groupBy(others, lineKey);
  return lines.filter((line) => WORD.test(line) && stayed.get(lineKey(line))?.pop() === undefined);
}

/** Whether most of the code that a directive for a whole file silences has moved there. */
function silencesMovedCode({ file, side, at }: SideFinding, moved: string[]): boolean {
  const below = file.lines(side).slice(at?.line);
  const end = below.findIndex((line) => line.includes('lint-enable'));
  const code = below
    .slice(0, end === -1 ? undefined : end)
    .filter((line) => WORD.test(line) && !servesFile(line));
  const left = groupBy(moved, lineKey);
  return code.filter((line) => left.get(lineKey(line))?.pop()).length * 2 >= code.length;
}

const byCode = (findings: SideFinding[]): SideFinding[][] => [
  ...groupBy(findings, (it) => (isLongNode(it) ? it : it.file)).values(),
];

/**
 * Pairs findings of one rule that went where their code went. Most of what a file or node gained must have left the
 * old ones; for an import, one telling line of code is enough.
 */
export function pairWithCode(before: SideFinding[], after: SideFinding[], join: Join): void {
  const sources = new Map<string, SideFinding[][]>();
  for (const olds of byCode(before)) {
    for (const key of new Set(ownLines(olds[0] as SideFinding).map(lineKey)))
      if (!sources.get(key)?.push(olds)) sources.set(key, [olds]);
  }
  for (const news of byCode(after)) {
    const first = news[0] as SideFinding;
    const all = ownLines(first);
    // Many files have the same imports, so they count only in a new file that has nothing else.
    const code = all.filter((line) => !servesFile(line));
    const gained = code.length > 0 || first.file.versions.before ? code : all;
    const moved = gained.filter((line) => sources.has(lineKey(line)));
    const isMostlyMoved = moved.length * 2 > gained.length;
    const lines = isMostlyMoved ? moved : moved.filter((line) => totalWeight(wordsOf(line)) >= TELLING_LINE);
    const votes = new Map<SideFinding[], number>();
    for (const line of lines) {
      const holding = sources.get(lineKey(line)) ?? [];
      if (holding.length <= MAX_SOURCES)
        for (const olds of holding) votes.set(olds, (votes.get(olds) ?? 0) + 1);
    }
    const olds = [...votes].sort((a, b) => b[1] - a[1]).flatMap(([findings]) => findings);
    for (const now of isMostlyMoved ? news : news.filter(isImport)) {
      const isDirective = !standsForFile(now) && silencesFile(now.at?.text.slice(0, REACH) ?? '');
      if (olds.length === 0 || (isDirective && !isLongNode(now) && !silencesMovedCode(now, moved))) continue;
      for (const old of olds)
        if (now.open > 0 && old.open > 0 && (isLongNode(now) || !haveOtherSubjects(old, now))) join(old, now);
    }
  }
}
