import type { Forecast, RuleInfo } from '@nx-debt/core';
import type { History, Snapshot } from '../data/page-data';
import { type Values, fromSteps } from '../data/steps';

export interface Outlook extends Omit<Forecast, 'rule'> {
  /** Absent for the total. */
  rule?: RuleInfo;
  values: Values;
  state: 'open' | 'done' | 'untracked';
}

/** Each forecast with the line that it continues. A rule that never had a finding has nothing to forecast. */
export function outlooksOf(history: History, snapshot: Snapshot, rules: RuleInfo[]): Outlook[] {
  const all = history.forecast.map(({ rule: id, ...forecast }): Outlook => {
    if (id === null)
      return { ...forecast, values: history.total, state: forecast.remaining > 0 ? 'open' : 'done' };
    const index = rules.findIndex((rule) => rule.id === id);
    const steps = history.splits.rule.find(({ name }) => name === id)?.steps;
    const values = fromSteps(steps ?? [null, history.times.length]);
    // By count, since a rule may cost nothing.
    const state = snapshot.ruleTotals[index]?.count ? 'open' : 'done';
    return { ...forecast, rule: rules[index], values, state: values.at(-1) === null ? 'untracked' : state };
  });
  return all.filter(
    ({ rule, state, values }) => !rule || rule.deadline || state !== 'done' || values.some(Boolean),
  );
}
