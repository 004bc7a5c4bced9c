import { scoreOf, sum } from '../collections';
import type { Rule } from '../config/rule';
import type { Scope } from '../config/scope';
import { folderOf, isInside } from '../paths';
import type { GateFailure } from '../results';
import { type Gated, failure, howMany, isGated } from './gated';

/** A ceiling on a folder's score, or on the number of findings of one rule in it. */
export interface Budget {
  folder: string;
  limit: number;
  rule?: Rule;
}

export function budgetsOf(scopes: readonly Scope[]): Budget[] {
  return scopes.flatMap(({ folder, budget, rules }) => {
    const budgets: Budget[] = budget === undefined ? [] : [{ folder, limit: budget }];
    for (const rule of rules.values()) {
      if (rule.info.budget !== undefined && rule.draft.folders.budget === folder)
        budgets.push({ folder, limit: rule.info.budget, rule });
    }
    return budgets;
  });
}

/** Whether a budget would pay for a finding of one of these rules at a path. */
export const isUnderBudget = (scopes: readonly Scope[], path: string, rules: Rule[]): boolean =>
  budgetsOf(scopes).some(
    ({ folder, rule }) => isInside(folder, path) && (!rule || rules.some(({ id }) => id === rule.id)),
  );

/** Returns a function that gives the findings that a budget pays for. They are sorted into folders once. */
export function chargesIn(budgets: Budget[], findings: Gated[]): (budget: Budget) => Gated[] {
  const inFolder = new Map(budgets.map(({ folder }) => [folder, [] as Gated[]]));
  for (const finding of budgets.length > 0 ? findings.filter(isGated) : []) {
    for (let folder = finding.path; folder !== '';) inFolder.get((folder = folderOf(folder)))?.push(finding);
  }
  return ({ folder, rule }) => (inFolder.get(folder) ?? []).filter((it) => !rule || it.rule.id === rule.id);
}

export const spentOn = ({ rule }: Budget, charged: Gated[]): number =>
  rule ? sum(charged, ({ count }) => count) : scoreOf(charged);

export function overBudget(
  { folder, limit, rule }: Budget,
  spent: number,
  causes: Gated[],
  raisedBy?: number,
): GateFailure {
  const where = folder ? ` in ${folder}` : '';
  const state = rule
    ? `${rule.id} has ${howMany([{ rule, count: spent }])}${where}`
    : `The score${where} is ${spent}`;
  const raised = raisedBy === undefined ? '' : ` This change raises it by ${raisedBy}.`;
  return failure(rule ? 'rule-budget' : 'budget', `${state}, over its budget of ${limit}.${raised}`, causes);
}
