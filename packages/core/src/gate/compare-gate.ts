import { addTo, byText, groupBy, round, sum } from '../collections';
import { isBlocker } from '../config/rule';
import type { Ruleset } from '../config/ruleset';
import type { FailOn } from '../config/schema';
import type { Gate, GateFailure, HiddenCause, HiddenFinding } from '../results';
import { addedFailures } from './added-failures';
import { type Budget, budgetsOf, chargesIn, overBudget, spentOn } from './budgets';
import { type Gated, failure, howMany, isGated, toGate } from './gated';

/** A change as one side's settings score it. */
export interface Scored {
  ruleset: Ruleset;
  /** All findings of the files in which either side's settings see a difference. */
  before: Gated[];
  after: Gated[];
  /** All findings of the head. Asked for only when a budget was raised, since it takes a full scan. */
  everything(): Promise<Gated[]>;
}

export interface GateInput {
  today: Scored;
  /** Only if the change edits settings. */
  base?: Scored;
  added: Gated[];
  fixed: Gated[];
  /** The findings that the change adds and hides. */
  hidden: (Gated & Pick<HiddenFinding, 'cause' | 'hasReason'>)[];
  /** The files that the change makes impossible to scan. */
  unscanned: { path: string; project: string }[];
  /** Whether the change accepts a rule's new findings at a path. */
  isAccepted(this: void, finding: Gated): boolean;
  /** Where the base had the folders that moved with their config, and so with their budgets. */
  formerFolders?: ReadonlyMap<string, string>;
  /** This overrides the configs. */
  failOn?: FailOn;
  /** False holds only where no config says true. */
  strict?: boolean;
}

const HIDDEN_BY: Record<HiddenCause, string> = {
  ignore: 'under an ignore comment that gives no reason. Fix the code, or end the comment with "-- reason"',
  generated: 'in a file that it marks as generated. Fix the code, or exclude the path in a change of its own',
  path: 'in a file that it moves out of sight of the rule. Fix the code, or move the file in a change of its own',
  config: 'and hides that by editing the config. Fix the code, or edit the config in a change of its own',
  skipped: 'in a file that cannot be scanned',
  unproven: 'in a file that the tool did not judge',
};

/** The gate is strict at a path if either side's settings say so. */
export const isStrictAt = (rulesets: Ruleset[], strict: boolean | undefined, path: string): boolean =>
  strict === true || rulesets.some((it) => it.scopeOf(path).strict ?? strict ?? true);

/** A finding with the rule, score and `failOn` that the base's configs give it. */
function asInBase({ ruleset }: Scored, finding: Gated): Gated {
  const rule = ruleset.reportedRule(finding.path, finding.baseRule ?? finding.rule.id) ?? finding.rule;
  const score = round(finding.count * rule.info.debtScore);
  return { ...finding, rule, scope: ruleset.scopeOf(finding.path), score };
}

const byBase = (failed: GateFailure): GateFailure => ({
  ...failed,
  reason: `${failed.reason} That is by the base's config; loosen it in a change of its own.`,
});

function hidingFailures({ base, hidden, unscanned }: GateInput): GateFailure[] {
  const smuggled = hidden.filter(
    (it) => !it.hasReason && (isGated(it) || (base && isGated(asInBase(base, it)))),
  );
  return [
    ...[...groupBy(smuggled, ({ project, cause }) => `${project}\0${cause}`)]
      .sort(([a], [b]) => byText(a, b))
      .map(([, causes]) => {
        const { project, cause } = causes[0] as GateInput['hidden'][number];
        return failure('hidden', `${project} adds ${howMany(causes)} ${HIDDEN_BY[cause]}.`, causes);
      }),
    ...unscanned.map(({ path, project }): GateFailure => {
      const reason = `${path} can no longer be scanned, so it may hide new findings. Split or repair it, or exclude it in a change of its own.`;
      return { kind: 'hidden', reason, projects: [project], rules: [] };
    }),
  ];
}

/**
 * The budgets that a change breaks, from the base's files as `from` scores them to the head's as `to` does. With one
 * side's settings for both, that is each one that it raises past its limit, or further past it. Where it goes from the
 * base's settings to today's, the base must have kept the budget, since a rule that is switched on brings old findings.
 */
async function brokenBudgets(
  input: GateInput,
  budgets: Budget[],
  from: Scored,
  to: Scored,
): Promise<Map<Budget, GateFailure>> {
  const moves = [...(input.formerFolders ?? [])];
  const places = ({ folder }: Budget): string[] => moves.find((pair) => pair.includes(folder)) ?? [folder];
  const inAllPlaces = (budget: Budget): Budget[] => places(budget).map((folder) => ({ ...budget, folder }));
  const charges = (findings: Gated[]): ((budget: Budget) => Gated[]) => {
    const chargedTo = chargesIn(budgets.flatMap(inAllPlaces), findings);
    return (budget) => inAllPlaces(budget).flatMap(chargedTo);
  };
  const before = charges(from.before);
  const after = charges(to.after);
  const raised = budgets.flatMap((budget) => {
    const by = round(spentOn(budget, after(budget)) - spentOn(budget, before(budget)));
    const acceptedRises = new Map<string, number>();
    for (const it of after(budget).filter(input.isAccepted))
      addTo(acceptedRises, it.rule.id, spentOn(budget, [it]));
    for (const it of before(budget).filter(input.isAccepted))
      addTo(acceptedRises, it.rule.id, -spentOn(budget, [it]));
    const accepted = sum([...acceptedRises.values()], (rise) => Math.max(0, rise));
    return by > accepted ? { budget, by, accepted } : [];
  });
  const broken = new Map<Budget, GateFailure>();
  if (raised.length === 0) return broken;

  const everything = charges(await to.everything());
  const added = charges(input.added);
  for (const { budget, by, accepted } of raised) {
    const spent = spentOn(budget, everything(budget));
    const wasKept = round(spent - by) <= budget.limit;
    // Moving debt into a folder raises its budget with nothing added.
    const causes = added(budget).length > 0 ? added(budget) : after(budget);
    if (round(spent - accepted) > budget.limit && (from === to || wasKept))
      broken.set(budget, overBudget(budget, spent, causes, by));
  }
  return broken;
}

async function budgetFailures(input: GateInput, isStrict: (path: string) => boolean): Promise<GateFailure[]> {
  const { today, base } = input;
  const nameOf = ({ folder, rule }: Budget): string => `${folder}\0${rule?.id ?? ''}`;
  const failures = new Map<string, GateFailure>();
  const apply = async (
    budgets: Budget[],
    from: Scored,
    to: Scored,
    explain = (it: GateFailure): GateFailure => it,
  ): Promise<void> => {
    const open = budgets.filter((it) => !failures.has(nameOf(it)));
    for (const [budget, failed] of await brokenBudgets(input, open, from, to))
      failures.set(nameOf(budget), explain(failed));
  };
  const todays = budgetsOf(today.ruleset.scopes);
  await apply(todays, today, today);
  if (base) {
    const bases = budgetsOf(base.ruleset.scopes).filter(({ folder }) => isStrict(`${folder}/`));
    await apply(todays, base, today);
    await apply(bases, base, base, byBase);
    await apply(bases, base, today, byBase);
  }
  return [...failures.values()];
}

/** Decides whether a change passes. A strict gate also holds it to the base's settings, and fails what it hides. */
export async function compareGate(given: GateInput): Promise<Gate> {
  const { today, base, fixed, failOn, isAccepted } = given;
  const rulesets = base ? [today.ruleset, base.ruleset] : [today.ruleset];
  const isStrict = (path: string): boolean => isStrictAt(rulesets, given.strict, path);
  // A syntax error that blocks needs no second reason.
  const blocked = new Set(given.added.flatMap(({ rule, path }) => (isBlocker(rule) ? path : [])));
  const input = {
    ...given,
    added: given.added.filter((it) => !isAccepted(it)),
    hidden: given.hidden.filter((it) => isStrict(it.path) && !isAccepted(it)),
    unscanned: given.unscanned.filter(({ path }) => isStrict(path) && !blocked.has(path)),
  };

  const failures = addedFailures(input.added, fixed, failOn);
  if (base) {
    // A project that fails already needs no second reason.
    const failing = new Set(failures.flatMap(({ projects }) => projects));
    const added = input.added.filter(({ path, project }) => isStrict(path) && !failing.has(project));
    const inBase = (findings: Gated[]): Gated[] => findings.map((it) => asInBase(base, it));
    failures.push(...addedFailures(inBase(added), inBase(fixed), failOn).map(byBase));
  }
  return toGate([...failures, ...hidingFailures(input), ...(await budgetFailures(input, isStrict))]);
}
