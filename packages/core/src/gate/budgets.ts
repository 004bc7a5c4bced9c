import { scoreOf, sum } from '../collections';
import type { Scope } from '../config/scope';
import { isInside } from '../paths';
import type { GateFailure } from '../results';
import { type Gated, failure, isGated, plural } from './gated';

/** A ceiling on a folder's score, or on the number of findings of one rule in it. */
export interface Budget {
  folder: string;
  limit: number;
  rule?: string;
}

export function budgetsOf(scopes: readonly Scope[]): Budget[] {
  return scopes.flatMap(({ folder, budget, rules }) => {
    const budgets: Budget[] = budget === undefined ? [] : [{ folder, limit: budget }];
    for (const { id, info, draft } of rules.values()) {
      if (info.budget !== undefined && draft.folders.budget === folder)
        budgets.push({ folder, limit: info.budget, rule: id });
    }
    return budgets;
  });
}

export const chargedTo = ({ folder, rule }: Budget, findings: Gated[]): Gated[] =>
  findings.filter(
    (it) => isGated(it) && isInside(folder, it.path) && (rule === undefined || it.rule.id === rule),
  );

export function spentOn(budget: Budget, findings: Gated[]): number {
  const charged = chargedTo(budget, findings);
  return budget.rule === undefined ? scoreOf(charged) : sum(charged, ({ count }) => count);
}

export function overBudget(
  { folder, limit, rule }: Budget,
  spent: number,
  causes: Gated[],
  raisedBy?: number,
): GateFailure {
  const where = folder ? ` in ${folder}` : '';
  const state =
    rule === undefined ? `The score${where} is ${spent}` : `${rule} has ${plural(spent, 'finding')}${where}`;
  const raised = raisedBy === undefined ? '' : ` This change raises it by ${raisedBy}.`;
  return failure(
    rule === undefined ? 'budget' : 'rule-budget',
    `${state}, over its budget of ${limit}.${raised}`,
    causes,
  );
}
