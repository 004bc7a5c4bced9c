import type { Check } from '@nx-debt/core';
import { firstLine, rulesInFile } from '../content/check';
import { ruleLookup } from '../content/findings';
import { more, times } from '../content/numbers';
import { said } from '../content/said';
import { oneLine, withoutColors } from '../plain-text';
import { type Screen, cut, leftOut, paragraph, section } from './screen';
import { table } from './table';
import { widthOf } from './width';

type File = Check['files'][number];

const FILES = 10;
const RULES_PER_FILE = 3;
/** Up to this many findings, each gets a line of its own. */
const FEW_FINDINGS = 30;

const scoreWidth = (items: { score: number }[]): number =>
  items.reduce((most, { score }) => Math.max(most, String(score).length), 0);

/** A file's score stands before the first of its findings. */
function eachFinding(screen: Screen, files: File[]): string[] {
  const { bold, cyan, dim } = screen.colors;
  const findings = files.flatMap(({ path, score, findings }) =>
    findings.map((finding, index) => ({ ...finding, path, head: index === 0 ? score : '' })),
  );
  const rows = findings.map((it) => [it.head, it.rule + times(it), screen.place(it.path, it.line)]);
  return table(screen, [{ right: true, paint: bold }, {}, { paint: cyan }], rows).flatMap((row, index) => {
    const message = said(findings[index] ?? {});
    return message ? [row, ...paragraph(screen, message, scoreWidth(files) + 6, dim)] : row;
  });
}

function eachFile(
  screen: Screen,
  files: File[],
  details: (file: File, indent: number) => string[],
): string[] {
  const { bold, cyan } = screen.colors;
  const width = scoreWidth(files);
  return files.flatMap((file) => {
    const place = oneLine(screen.place(file.path, firstLine(rulesInFile(file.findings))));
    return [`  ${bold(String(file.score).padStart(width))}  ${cyan(place)}`, ...details(file, width + 4)];
  });
}

function withEveryRule(screen: Screen, result: Check): string[] {
  const { dim } = screen.colors;
  const ruleOf = ruleLookup(result);
  return eachFile(screen, result.files, ({ findings }, indent) => {
    const rules = rulesInFile(findings);
    const under = indent + scoreWidth(rules) + 2;
    const rows = rules.map((it) => [it.score, it.id + times(it), ruleOf(it.id).title]);
    return table(screen, [{ right: true }, {}, { paint: dim, min: 0 }], rows, indent).flatMap(
      (row, index) => {
        const { lines = [], messages = [] } = rules[index] ?? {};
        const told = messages.flatMap((message) => paragraph(screen, message, under, dim));
        if (lines.length === 0) return [row, ...told];
        const [label, numbers] = [lines.length === 1 ? 'line ' : 'lines ', lines.join(', ')];
        const beside = row + dim(`, ${label}${numbers}`);
        const fits = widthOf(withoutColors(beside)) <= screen.columns;
        return [...(fits ? [beside] : [row, ...paragraph(screen, numbers, under, dim, label)]), ...told];
      },
    );
  });
}

function withWorstRules(screen: Screen, files: File[]): string[] {
  screen.isCut = true;
  return eachFile(screen, files, ({ findings }, indent) => {
    const rules = rulesInFile(findings);
    const [shown] = cut(screen, rules, RULES_PER_FILE, 'rule');
    const names = shown.map((it) => it.id + times(it));
    if (rules.length > shown.length) names.push(more(rules.length - shown.length, 'rule'));
    return table(screen, [{ paint: screen.colors.dim, min: 1 }], [[names.join(', ')]], indent);
  });
}

export function fileSection(screen: Screen, result: Check, isLimited: boolean): string[] {
  const isFew = result.files.reduce((total, { findings }) => total + findings.length, 0) <= FEW_FINDINGS;
  const [files] = isFew || isLimited ? [result.files] : cut(screen, result.files, FILES, 'file');
  const lines = screen.all
    ? withEveryRule(screen, result)
    : (isFew ? eachFinding : withWorstRules)(screen, files);
  const left = result.filesWithFindings - files.length;
  return left > 0
    ? section(screen, 'Worst files', [...lines, leftOut(screen, left, 'file')])
    : section(screen, 'Files', lines);
}
