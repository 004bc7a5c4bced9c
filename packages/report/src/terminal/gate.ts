import type { Check, Compare, GateFailure } from '@nx-debt/core';
import { acceptHint } from '../content/accepted';
import type { RuleGroup } from '../content/findings';
import { fixHint } from '../content/fixable';
import { rulesToExplain } from '../content/gate';
import { type Screen, cut, paragraph } from './screen';

const REASONS = 10;
const RULES = 5;

export function reasonLines(screen: Screen, failures: GateFailure[], indent: number): string[] {
  const [shown, more] = cut(screen, failures, REASONS, 'reason', indent);
  return [
    ...shown.flatMap(({ reason }) => paragraph(screen, reason, indent, screen.colors.red, '✖ ')),
    ...more,
  ];
}

/** How to fix the failures' rules, but for those that the report has explained with their lines. */
export function adviceLines(
  screen: Screen,
  result: Check | Compare,
  failures: GateFailure[],
  explained: RuleGroup[],
): string[] {
  const rules = rulesToExplain(result, failures, explained);
  const [shown, more] = cut(screen, rules, RULES, 'rule');
  const lines = shown.flatMap(({ id, howTo }) =>
    paragraph(screen, `How to fix ${id}: ${howTo}`, 2, screen.colors.yellow),
  );
  const hint = result.kind === 'compare' ? fixHint(result, failures) : [];
  return [...lines, ...more, ...hint.flatMap((text) => paragraph(screen, text, 2, screen.colors.yellow))];
}

/** Nothing, when the gate passed. */
export function failedGate(screen: Screen, result: Check | Compare, explained: RuleGroup[] = []): string[] {
  const { passed, failures } = result.gate;
  if (passed) return [];
  const { bold, red } = screen.colors;
  return [
    bold(red('Gate failed')),
    ...reasonLines(screen, failures, 2),
    ...adviceLines(screen, result, failures, explained),
    ...acceptHint(result.kind === 'compare' ? failures : []).flatMap((text) =>
      paragraph(screen, text, 2, screen.colors.dim),
    ),
  ];
}
