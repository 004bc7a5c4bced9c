import { groupBy } from '../collections';
import { type Rule, isBlocker } from '../config/rule';
import type { Scope } from '../config/scope';
import { mayHoldText } from '../languages';
import type { Gate, GateFailure } from '../results';
import { budgetsOf, chargesIn, overBudget, spentOn } from './budgets';
import { type Gated, blockerFailures, failure, howMany, isGated, plural, toGate } from './gated';

/** Whether any config sets something that can fail a check. */
export const canFailCheck = (scopes: readonly Scope[]): boolean =>
  budgetsOf(scopes).length > 0 ||
  scopes.some(({ rules }) => [...rules.values()].some((it) => it.info.deadline ?? isBlocker(it)));

/** A file that a rule could not read, as a finding of unknown size. */
export interface Unread extends Gated {
  reason: string;
}

/** Whether a rule could have a finding in a file that it looks at, if only the file's path is known. */
export const mayFindIn = (rule: Rule, path: string): boolean =>
  rule.isPathOnly ? rule.includes(path) : mayHoldText(path);

function unproven(kind: GateFailure['kind'], limit: string, unread: Unread[]): GateFailure[] {
  const [first] = unread;
  if (!first) return [];
  const others = new Set(unread.map(({ path }) => path)).size - 1;
  const more = others > 0 ? ` Nor ${others === 1 ? 'was' : 'were'} ${plural(others, 'other file')}.` : '';
  const reason = `${limit} cannot be checked. ${first.path} was not scored: ${first.reason}.${more} Mend that, or list such files under "exclude".`;
  return [failure(kind, reason, unread)];
}

/** Applies budgets, deadlines and blockers. None of them passes while a file under it is `unread`. `today` is a `YYYY-MM-DD`. */
export function checkGate(
  findings: Gated[],
  scopes: readonly Scope[],
  today: string,
  unread: Unread[] = [],
): Gate {
  const budgets = budgetsOf(scopes);
  const chargedTo = chargesIn(budgets, findings);
  const unreadUnder = chargesIn(budgets, unread);
  const failures = budgets.flatMap((budget) => {
    const { rule, folder } = budget;
    const charged = chargedTo(budget);
    const spent = spentOn(budget, charged);
    if (spent > budget.limit) return [overBudget(budget, spent, charged)];
    const unknown = (unreadUnder(budget) as Unread[]).filter((it) => rule ?? it.rule.info.debtScore > 0);
    const name = `The budget${rule ? ` of ${rule.id}` : ''}${folder ? ` in ${folder}` : ''}`;
    return unproven(rule ? 'rule-budget' : 'budget', name, unknown);
  });
  const isOverdue = (it: Gated): boolean => (it.rule.info.deadline ?? today) < today && isGated(it);
  const overdue = findings.filter(isOverdue);
  for (const [start, left] of groupBy(
    overdue,
    ({ rule }) => `${rule.id} is past its deadline of ${rule.info.deadline}`,
  )) {
    failures.push(failure('deadline', `${start}, with ${howMany(left)} left.`, left));
  }
  for (const [id, unknown] of groupBy(unread.filter(isOverdue), ({ rule }) => rule.id))
    if (!overdue.some(({ rule }) => rule.id === id))
      failures.push(...unproven('deadline', `The deadline of ${id}`, unknown));
  for (const [id, unknown] of groupBy(
    unread.filter(({ rule }) => isBlocker(rule)),
    ({ rule }) => rule.id,
  ))
    failures.push(...unproven('blocker', `The blocker ${id}`, unknown));
  return toGate([...blockerFailures(findings), ...failures]);
}
