import { byText, groupBy, scoreOf } from '../collections';
import { type Rule, isBlocker } from '../config/rule';
import type { Scope } from '../config/scope';
import { describeCount } from '../findings';
import type { Gate, GateFailure } from '../results';

/** A finding as the gate sees it: with the rule and the config of its own folder. */
export interface Gated {
  path: string;
  project: string;
  rule: Rule;
  /** The id of its rule in the base, if a change renames that rule. */
  baseRule?: string;
  scope: Scope;
  count: number;
  score: number;
}

export const isGated = ({ rule }: Gated): boolean => rule.info.severity !== 'info';

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** "3 findings", or "120 lines over" for a size limit. */
export const howMany = (findings: Pick<Gated, 'rule' | 'count'>[]): string =>
  describeCount(findings.map(({ rule, count }) => ({ ...rule.info, count })));

export function failure(kind: GateFailure['kind'], reason: string, causes: Gated[]): GateFailure {
  const rules = [...groupBy(causes, ({ rule }) => rule.id)].sort((a, b) => scoreOf(b[1]) - scoreOf(a[1]));
  const projects = [...new Set(causes.map(({ project }) => project))].sort(byText);
  return { kind, reason, projects, rules: rules.map(([id]) => id) };
}

/** One failure for each blocker and project that has findings. */
export function blockerFailures(findings: Gated[], where = ''): GateFailure[] {
  const blocking = findings.filter(({ rule }) => isBlocker(rule));
  return [...groupBy(blocking, ({ project, rule }) => `${project}\0${rule.id}`).values()].map((causes) => {
    const { project, rule } = causes[0] as Gated;
    return failure(
      'blocker',
      `${project} has ${howMany(causes)} of ${rule.id}${where}. A blocker allows none, old or new.`,
      causes,
    );
  });
}

export const toGate = (failures: GateFailure[]): Gate => ({
  passed: failures.length === 0,
  reasons: failures.map(({ reason }) => reason),
  failures,
});
