import { groupBy } from '../collections';
import type { Scope } from '../config/scope';
import type { Gate } from '../results';
import { budgetsOf, chargesIn, overBudget, spentOn } from './budgets';
import { type Gated, failure, howMany, isGated, toGate } from './gated';

/** Whether any config sets something that can fail a check. */
export const canFailCheck = (scopes: readonly Scope[]): boolean =>
  budgetsOf(scopes).length > 0 ||
  scopes.some(({ rules }) => [...rules.values()].some(({ info }) => info.deadline));

/** Applies budgets and deadlines. `today` is a `YYYY-MM-DD`. */
export function checkGate(findings: Gated[], scopes: readonly Scope[], today: string): Gate {
  const budgets = budgetsOf(scopes);
  const chargedTo = chargesIn(budgets, findings);
  const failures = budgets.flatMap((budget) => {
    const charged = chargedTo(budget);
    const spent = spentOn(budget, charged);
    return spent > budget.limit ? [overBudget(budget, spent, charged)] : [];
  });
  const overdue = findings.filter((it) => (it.rule.info.deadline ?? today) < today && isGated(it));
  for (const [start, left] of groupBy(
    overdue,
    ({ rule }) => `${rule.id} is past its deadline of ${rule.info.deadline}`,
  )) {
    failures.push(failure('deadline', `${start}, with ${howMany(left)} left.`, left));
  }
  return toGate(failures);
}
