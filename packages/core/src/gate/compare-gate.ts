import { byText, groupBy, round, scoreOf, sum } from '../collections';
import type { FailOn } from '../config/schema';
import type { Scope } from '../config/scope';
import type { Gate, GateFailure } from '../results';
import { budgetsOf, chargedTo, overBudget, spentOn } from './budgets';
import { type Gated, failure, isGated, plural, toGate } from './gated';

export interface GateInput {
  added: Gated[];
  fixed: Gated[];
  /** All findings of the changed files. */
  before: Gated[];
  after: Gated[];
  /** All findings of the head side. Asked for only when a budget was raised, since it takes a full scan. */
  everything(): Promise<Gated[]>;
  scopes: readonly Scope[];
  /** Overrides the configs. */
  failOn?: FailOn;
}

const findingsIn = (findings: Gated[]): string =>
  plural(
    sum(findings, ({ count }) => count),
    'finding',
  );

function projectFailures(project: string, added: Gated[], fixed: Gated[], failOn?: FailOn): GateFailure[] {
  const under = (mode: FailOn, findings: Gated[]): Gated[] =>
    findings.filter(({ scope }) => (failOn ?? scope.failOn) === mode);
  const failures: GateFailure[] = [];

  const errors = added.filter(({ rule }) => rule.info.severity === 'error');
  for (const [id, causes] of groupBy(errors, ({ rule }) => rule.id)) {
    failures.push(
      failure('severity', `${project} adds ${findingsIn(causes)} of ${id}, whose severity is error.`, causes),
    );
  }
  const forbidden = under('new', added);
  if (forbidden.length > 0) {
    failures.push(
      failure('new', `${project} adds ${findingsIn(forbidden)}, and its gate allows none.`, forbidden),
    );
  }
  const weighed = under('increase', added);
  if (scoreOf(weighed) > scoreOf(fixed)) {
    const reason = `${project} adds more debt than it pays off: ${scoreOf(weighed)} added, ${scoreOf(fixed)} fixed.`;
    failures.push(failure('increase', reason, weighed));
  }
  return failures;
}

export async function compareGate(input: GateInput): Promise<Gate> {
  const fixed = groupBy(input.fixed.filter(isGated), ({ project }) => project);
  const failures = [...groupBy(input.added.filter(isGated), ({ project }) => project)]
    .sort(([a], [b]) => byText(a, b))
    .flatMap(([project, added]) => projectFailures(project, added, fixed.get(project) ?? [], input.failOn));

  let everything: Gated[] | undefined;
  for (const budget of budgetsOf(input.scopes)) {
    const raisedBy = round(spentOn(budget, input.after) - spentOn(budget, input.before));
    if (raisedBy <= 0) continue;
    const spent = spentOn(budget, (everything ??= await input.everything()));
    if (spent <= budget.limit) continue;
    // Moving debt into a folder raises its budget with nothing added.
    const added = chargedTo(budget, input.added);
    failures.push(
      overBudget(budget, spent, added.length > 0 ? added : chargedTo(budget, input.after), raisedBy),
    );
  }
  return toGate(failures);
}
