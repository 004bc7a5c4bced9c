import { byText, groupBy, round } from '../collections';
import type { Ruleset } from '../config/ruleset';
import type { FailOn } from '../config/schema';
import type { GateFailure, HiddenCause, HiddenFinding } from '../results';
import { addedFailures } from './added-failures';
import { type Gated, failure, howMany, isGated } from './gated';

export interface StrictInput {
  added: Gated[];
  fixed: Gated[];
  hidden: (Gated & Pick<HiddenFinding, 'cause' | 'isNew' | 'hasReason'>)[];
  /** The files that were scanned in the base, and cannot be now. */
  unscanned: { path: string; project: string }[];
  ruleset: Ruleset;
  /** The base's own rules, if the change edits them. */
  baseRuleset?: Ruleset;
  /** These two override the configs. */
  failOn?: FailOn;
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

/** A finding with the rule, score and `failOn` that the base's configs give it, if they know its rule. */
function judgedBy(ruleset: Ruleset, finding: Gated): Gated {
  const rule = ruleset.reportedRule(finding.path, finding.rule.id);
  if (!rule) return finding;
  const score = round(finding.count * rule.info.debtScore);
  return { ...finding, rule, scope: ruleset.scopeOf(finding.path), score };
}

/** What only a strict gate fails. `failed` are the failures so far, which need no second reason. */
export function strictFailures(input: StrictInput, failed: GateFailure[]): GateFailure[] {
  const { ruleset, baseRuleset } = input;
  const isStrict = ({ path }: { path: string }): boolean =>
    input.strict === true ||
    [ruleset, baseRuleset].some((it) => it && (it.scopeOf(path).strict ?? input.strict ?? true));

  const smuggled = input.hidden.filter(
    (it) =>
      it.isNew &&
      !it.hasReason &&
      isStrict(it) &&
      (isGated(it) || (baseRuleset !== undefined && isGated(judgedBy(baseRuleset, it)))),
  );
  const failures = [...groupBy(smuggled, ({ project, cause }) => `${project}\0${cause}`)]
    .sort(([a], [b]) => byText(a, b))
    .map(([, causes]) => {
      const { project, cause } = causes[0] as StrictInput['hidden'][number];
      return failure('hidden', `${project} adds ${howMany(causes)} ${HIDDEN_BY[cause]}.`, causes);
    });

  for (const { path, project } of input.unscanned.filter(isStrict)) {
    const reason = `${path} can no longer be scanned, so it may hide new findings. Split or repair it, or exclude it in a change of its own.`;
    failures.push({ kind: 'hidden', reason, projects: [project], rules: [] });
  }

  if (!baseRuleset) return failures;
  const failing = new Set(failed.flatMap(({ projects }) => projects));
  const [added, fixed] = [input.added.filter(isStrict), input.fixed].map((findings) =>
    findings.filter(({ project }) => !failing.has(project)).map((it) => judgedBy(baseRuleset, it)),
  ) as [Gated[], Gated[]];
  return failures.concat(
    addedFailures(added, fixed, input.failOn).map((it) => ({
      ...it,
      reason: `${it.reason} That is by the base's config; loosen it in a change of its own.`,
    })),
  );
}
