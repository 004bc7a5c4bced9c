import { round } from '../collections';
import type { Gate, GateFailure } from '../results';
import { addedFailures } from './added-failures';
import { type Budget, budgetsOf, chargesIn, overBudget, spentOn } from './budgets';
import { type Gated, toGate } from './gated';
import { type StrictInput, strictFailures } from './strict-failures';

export interface GateInput extends StrictInput {
  /** All findings of the changed files. */
  before: Gated[];
  after: Gated[];
  /** Where the base had the folders that moved with their config, and so with their budgets. */
  formerFolders?: ReadonlyMap<string, string>;
  /** All findings of the head side. Asked for only when a budget was raised, since it takes a full scan. */
  everything(): Promise<Gated[]>;
}

async function budgetFailures(input: GateInput): Promise<GateFailure[]> {
  const budgets = budgetsOf(input.ruleset.scopes);
  const inBase = (budget: Budget): Budget => ({
    ...budget,
    folder: input.formerFolders?.get(budget.folder) ?? budget.folder,
  });
  const before = chargesIn(budgets.map(inBase), input.before);
  const after = chargesIn(budgets, input.after);
  const raised = budgets
    .map((budget) => ({
      budget,
      by: round(spentOn(budget, after(budget)) - spentOn(budget, before(inBase(budget)))),
    }))
    .filter(({ by }) => by > 0);
  if (raised.length === 0) return [];

  const everything = chargesIn(budgets, await input.everything());
  const added = chargesIn(budgets, input.added);
  return raised.flatMap(({ budget, by }) => {
    const spent = spentOn(budget, everything(budget));
    // Moving debt into a folder raises its budget with nothing added.
    const causes = added(budget).length > 0 ? added(budget) : after(budget);
    return spent > budget.limit ? overBudget(budget, spent, causes, by) : [];
  });
}

export async function compareGate(input: GateInput): Promise<Gate> {
  const failures = addedFailures(input.added, input.fixed, input.failOn);
  return toGate([...failures, ...strictFailures(input, failures), ...(await budgetFailures(input))]);
}
