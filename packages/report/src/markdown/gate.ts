import type { Check, Compare } from '@nx-debt/core';
import { acceptHint } from '../content/accepted';
import type { RuleGroup } from '../content/findings';
import { fixHint } from '../content/fixable';
import { rulesToExplain } from '../content/gate';
import { leftOut, list } from './blocks';
import { code, text } from './escape';

const RULES = 10;

/** The reasons, and how to fix the rules that the report does not explain with their lines. */
export function gateFailures(result: Check | Compare, limit: number, explained: RuleGroup[] = []): string[] {
  const { failures } = result.gate;
  const rules = rulesToExplain(result, failures, explained);
  const shown = rules.slice(0, Math.min(limit, RULES));
  return [
    ...list({ items: failures, noun: 'reason', limit }, ({ reason }) => text(reason)),
    ...shown.map(({ id, howTo }) => `**How to fix** ${code(id)}: ${text(howTo)}`),
    ...leftOut(rules.length - shown.length, 'rule'),
    ...fixHint(result),
    ...acceptHint(result.kind === 'compare' ? failures : []),
  ];
}
