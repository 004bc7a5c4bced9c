import { type ChangedFinding, type RuleInfo, totalsByCode } from '@nx-debt/core';
import type { RuleGroup } from '../content/findings';
import { findingCount, more, times } from '../content/numbers';
import { said } from '../content/said';
import { isHidden, needsAction } from '../content/hidden';
import { oneLine } from '../plain-text';
import { type Screen, cut, paragraph } from './screen';
import { table } from './table';
import { clip, widthOf } from './width';

const RULES = 10;
const CODES = 8;
const LINES = 20;
const LINES_PER_RULE = 5;
const BRIEF_RULES = 5;
const BRIEF_LINES_PER_RULE = 2;
/** Source text goes beside its place when this much of it fits there. */
const ROOM_FOR_TEXT = 56;

function placeLines(screen: Screen, findings: ChangedFinding[], withText: boolean): string[] {
  const { colors, columns } = screen;
  const rows = findings.map(({ path, line, count, maxLines, isAmount, code, message, text }) => ({
    place: oneLine(screen.place(path, line)) + times({ count, maxLines, isAmount }),
    message: withText ? said({ code, message }) : undefined,
    text: withText ? oneLine(text ?? '') : '',
  }));
  const start = rows.reduce((most, { place }) => Math.max(most, widthOf(place)), 0) + 2;
  const room = columns - 4 - start;
  // A line of source may be cut, but a message is shown whole.
  const isBeside = rows.every(({ message, text }) =>
    message
      ? !message.includes('\n') && widthOf(oneLine(message)) <= room
      : Math.min(widthOf(text), ROOM_FOR_TEXT) <= Math.max(0, room),
  );
  return rows.flatMap(({ place, message, text }) => {
    const head = `    ${colors.cyan(place)}`;
    if (!message && text === '') return head;
    if (isBeside)
      return (
        head + ' '.repeat(start - widthOf(place)) + colors.dim(clip(message ? oneLine(message) : text, room))
      );
    return [
      head,
      ...(message
        ? paragraph(screen, message, 6, colors.dim)
        : [`      ${colors.dim(clip(text, columns - 6))}`]),
    ];
  });
}

function ruleLine(screen: Screen, { rule, findings, score }: RuleGroup): string[] {
  const { bold, dim, red } = screen.colors;
  const severity = rule.severity === 'warning' ? '' : rule.severity;
  return table(
    screen,
    [{ paint: bold }, { min: 12 }, { paint: dim }, { paint: severity === 'info' ? dim : red }],
    [
      [
        rule.id,
        rule.title,
        findingCount(findings) + (severity === 'blocker' ? '' : `, score ${score}`),
        severity,
      ],
    ],
  );
}

/** Where not every finding is listed, this says what the others are. */
function codeLines(screen: Screen, { findings }: RuleGroup): string[] {
  const totals = totalsByCode(findings);
  const names = totals.slice(0, CODES).map(({ code, count }) => code + times({ count }));
  if (totals.length > CODES) names.push(more(totals.length - CODES, 'code'));
  return names.length > 0 ? paragraph(screen, names.join(', '), 4, screen.colors.dim, 'By code: ') : [];
}

const howToLines = (screen: Screen, { howTo }: RuleInfo): string[] =>
  howTo ? paragraph(screen, howTo, 4, screen.colors.yellow, 'How to fix: ') : [];

/** Each rule with its description, its lines and how to fix them. Returns the rules shown too. */
export function explainedFindings(
  screen: Screen,
  groups: RuleGroup[],
): { lines: string[]; shown: RuleGroup[] } {
  const [shown, moreRules] = cut(screen, groups, RULES, 'rule');
  const limit = Math.max(LINES_PER_RULE, Math.floor(LINES / shown.length));
  const lines = shown.flatMap((group, index) => {
    const [findings, moreLines] = cut(screen, group.findings, limit, 'line', 4);
    return [
      ...(index > 0 ? [''] : []),
      ...ruleLine(screen, group),
      ...(group.rule.description ? paragraph(screen, group.rule.description, 4) : []),
      // The report takes the place of that tool's own output.
      ...placeLines(screen, findings, true),
      ...moreLines,
      ...(moreLines.length > 0 ? codeLines(screen, group) : []),
      ...howToLines(screen, group.rule),
    ];
  });
  return { lines: [...lines, ...moreRules], shown };
}

/** Each rule with a few of its places, for findings that are not added. */
export function briefFindings(screen: Screen, groups: RuleGroup[]): string[] {
  const [shown, moreRules] = cut(screen, groups, BRIEF_RULES, 'rule');
  const lines = shown.flatMap((group) => {
    const [findings, moreLines] = cut(screen, group.findings, BRIEF_LINES_PER_RULE, 'line', 4);
    const failsGate = findings.some((it) => isHidden(it) && needsAction(it));
    return [...ruleLine(screen, group), ...placeLines(screen, findings, failsGate), ...moreLines];
  });
  return [...lines, ...moreRules];
}
