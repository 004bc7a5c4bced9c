import type { Check, RuleInfo } from '@nx-debt/core';
import { firstLine, rulesInFile } from '../content/check';
import { ruleLookup } from '../content/findings';
import { times } from '../content/numbers';
import { oneLine, withoutColors } from '../plain-text';
import { type Screen, cut, leftOut, paragraph, section } from './screen';
import { table } from './table';
import { widthOf } from './width';

type File = Check['files'][number];
type RuleOf = (id: string) => RuleInfo;

const FILES = 10;
const RULES_PER_FILE = 3;
/** Up to this many findings, each gets a line of its own. */
const FEW_FINDINGS = 30;

function eachFinding(screen: Screen, { path, findings }: File, ruleOf: RuleOf, indent: number): string[] {
  const { cyan, dim } = screen.colors;
  const rows = findings.map(({ rule, line, count, score, message }) => [
    score,
    screen.place(path, line),
    rule + times(count),
    message ?? ruleOf(rule).title,
  ]);
  return table(screen, [{ right: true }, { paint: cyan }, {}, { paint: dim, min: 0 }], rows, indent);
}

function eachRule(screen: Screen, { findings }: File, ruleOf: RuleOf, indent: number): string[] {
  const { dim } = screen.colors;
  const rules = rulesInFile(findings);
  const rows = rules.map(({ id, score, count }) => [score, id + times(count), ruleOf(id).title]);
  return table(screen, [{ right: true }, {}, { paint: dim, min: 0 }], rows, indent).flatMap((row, index) => {
    const lines = rules[index]?.lines ?? [];
    if (lines.length === 0) return row;
    const [label, numbers] = [lines.length === 1 ? 'line ' : 'lines ', lines.join(', ')];
    const beside = `${row}${dim(`, ${label}${numbers}`)}`;
    if (widthOf(withoutColors(beside)) <= screen.columns) return beside;
    return [row, ...paragraph(screen, numbers, indent + String(rules[0]?.score).length + 2, dim, label)];
  });
}

function worstRules(screen: Screen, { findings }: File, _: RuleOf, indent: number): string[] {
  const rules = rulesInFile(findings);
  const [shown] = cut(screen, rules, RULES_PER_FILE, 'rule');
  const names = shown.map(({ id, count }) => id + times(count));
  if (rules.length > shown.length) names.push(`${rules.length - shown.length} more rules`);
  return table(screen, [{ paint: screen.colors.dim, min: 1 }], [[names.join(', ')]], indent);
}

/** The fewer findings there are, the more is said about each. */
export function fileSection(screen: Screen, result: Check, isLimited: boolean): string[] {
  const { bold, cyan } = screen.colors;
  const isFew = result.files.reduce((total, { findings }) => total + findings.length, 0) <= FEW_FINDINGS;
  const [files] = isFew || isLimited ? [result.files] : cut(screen, result.files, FILES, 'file');
  const details = isFew ? eachFinding : screen.all ? eachRule : worstRules;
  const ruleOf = ruleLookup(result);
  const width = files.reduce((most, { score }) => Math.max(most, String(score).length), 0);

  const lines = files.flatMap((file) => {
    const place = oneLine(screen.place(file.path, isFew ? undefined : firstLine(rulesInFile(file.findings))));
    const head = `  ${bold(String(file.score).padStart(width))}  ${isFew ? place : cyan(place)}`;
    return [head, ...details(screen, file, ruleOf, width + 4)];
  });
  const left = result.filesWithFindings - files.length;
  return left > 0
    ? section(screen, 'Worst files', [...lines, leftOut(screen, left, 'file')])
    : section(screen, 'Files', lines);
}
