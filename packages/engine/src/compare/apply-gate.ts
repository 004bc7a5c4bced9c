import {
  type Change,
  type ChangedFile,
  type Gate,
  type GateFailure,
  type GateInput,
  type Gated,
  type Ruleset,
  type Scored,
  type SideFinding,
  appliesAt,
  compareGate,
  familyOf,
  isManifestPath,
  isStrictAt,
  isUnderBudget,
  mayHoldText,
  round,
  someOf,
  toGate,
} from '@nx-debt/core';
import { isLockfile } from '../checkout/lockfiles';
import type { CompareOptions } from '../options';
import { scoreSource } from '../workspace/score-source';
import type { Accepted } from './accepted';
import type { Attribution } from './attribute';
import type { BothSettings } from './both-settings';
import { gatedIn, toGated } from './build-compare';
import type { ChangeSources } from './change-sources';
import type { Column, Table } from './fill-table';

/** All that is known of a change by the time of its verdict. */
export interface JudgedChange {
  settings: BothSettings;
  sources: ChangeSources;
  table: Table;
  attribution: Attribution;
  accepted: Accepted;
}

/** A new file that is too large is most often a picture or data, so it counts only as a script or under a budget. */
function isNewlyUnscanned(ruleset: Ruleset, { before, after }: ChangedFile): boolean {
  if (!after?.isSkipped || !ruleset.covers(after.path)) return false;
  const { path } = after;
  const rules = ruleset.rulesFor(path, 'file').filter(({ isPathOnly }) => !isPathOnly);
  if (rules.length === 0) return false;
  return before
    ? !before.isSkipped
    : familyOf(path) === 'script' || (mayHoldText(path) && isUnderBudget(ruleset.scopes, path, rules));
}

/** The files that a tool can no longer judge, such as for a syntax error, also if the change then has it leave them out. */
function newlyUnjudged({ today, base, files }: Table): string[] {
  const previousPaths = new Map(files.map(({ before, after }) => [after?.path, before?.path]));
  const newIn = ({ tree }: Column): string[] =>
    [...(tree.after.unjudged ?? [])].filter(
      (path) => !tree.before.unjudged?.has(previousPaths.get(path) ?? path),
    );
  const isJudgedToday = (path: string): boolean =>
    today.workspace.ruleset.rules.some(({ id }) => {
      const coverage = today.tree.after.coverageOf?.(id);
      return coverage && (coverage.judged?.has(path) ?? true);
    });
  return [...newIn(today), ...(base ? newIn(base).filter((path) => !isJudgedToday(path)) : [])];
}

/** What the gate weighs of a change. */
export function gateInput({ settings, sources, table, attribution, accepted }: JudgedChange): GateInput {
  const { ruleset, projectOf, filter } = attribution;
  const gated = (finding: SideFinding, count: number): Gated => ({
    path: finding.path,
    project: projectOf(finding.file.versions.after?.path ?? finding.path),
    rule: finding.rule,
    baseRule: finding.match.baseRule,
    scope: ruleset.scopeOf(finding.path),
    count,
    score: round(count * finding.rule.info.debtScore),
  });
  const withOutcome = (outcome: Change['outcome'], side: 'before' | 'after'): [Gated, Change][] =>
    table.changes.flatMap((change): [Gated, Change][] => {
      const finding = change.outcome === outcome ? change[side] : undefined;
      return finding && filter(finding.path) ? [[gated(finding, change.count), change]] : [];
    });
  const scored = ({ workspace, files }: Column, by: Ruleset): Scored => {
    const own = { ...attribution, ruleset: by };
    return {
      ruleset: by,
      before: files.flatMap((file) => gatedIn(own, file.before)),
      after: files.flatMap((file) => gatedIn(own, file.after)),
      async everything() {
        const { matches } = await scoreSource(workspace, sources.head, () => true);
        return [...matches].flatMap(([path, found]) => toGated(own, path, found));
      },
    };
  };
  const [, baseRuleset] = settings.rulesets;
  const unscanned = table.files.flatMap((file) =>
    settings.rulesets.some((it) => isNewlyUnscanned(it, file)) ? (file.after?.path ?? []) : [],
  );
  return {
    today: scored(table.today, ruleset),
    base: baseRuleset && scored(table.base ?? table.today, baseRuleset),
    added: withOutcome('added', 'after').map(([it]) => it),
    fixed: withOutcome('fixed', 'before').map(([it]) => it),
    hidden: withOutcome('hidden', 'after').flatMap(([it, { before, after, cause }]) =>
      before || !cause ? [] : { ...it, cause, hasReason: after?.match.hasReason },
    ),
    unscanned: [...new Set([...unscanned, ...newlyUnjudged(table)])]
      .filter(filter)
      .map((path) => ({ path, project: projectOf(path) })),
    isAccepted: ({ path, rule }) => accepted.reasonFor(path, rule.id) !== undefined,
    formerFolders: settings.moves,
  };
}

/** Without the base's settings, nobody knows what the change hides. One that edits only settings can always repair them. */
function unjudgedByBase(
  { settings, sources, table, attribution, accepted }: JudgedChange,
  { rules, message }: { rules?: string[]; message: string },
  strict?: boolean,
): GateFailure[] {
  const { today, edits, rulesets } = settings;
  const [, base] = rulesets;
  const isSetting = (path: string): boolean =>
    edits.some((it) => it.path === path) || isManifestPath(path) || isLockfile(path);
  const isJudged = (path: string): boolean =>
    base
      ? (rules ?? base.rules.map(({ id }) => id)).some((id) => appliesAt(base, id, path))
      : !path.endsWith('.md');
  // A base that does not load may have been strict.
  const isStrict = (path: string): boolean =>
    isStrictAt(rulesets, strict, path) || (!base && strict !== false && !today.ruleset.selection.isCollector);
  const unchanged = new Set(
    table.fileChanges.flatMap(({ before, after }) =>
      after && before?.hash === after.hash ? after.path : [],
    ),
  );
  const paths = [...sources.differing].filter((path) => {
    const [was, is] = [sources.base.entries.get(path), sources.head.entries.get(path)];
    const isEdited = is && !unchanged.has(path) && (!is.blob || is.blob !== was?.blob);
    return isEdited && !isSetting(path) && attribution.filter(path) && isJudged(path) && isStrict(path);
  });
  const text = `The base's settings cannot be used, so what this change's edit of them hides is not known. ${message}`;
  if (paths.length === 0 || (rules ? rules.some(accepted.hasRule) : accepted.isAny)) {
    today.warn(text);
    return [];
  }
  const advice = `The change also edits ${someOf(paths)}. Edit the settings in a change of its own, or let it through with "Debt-Accept: ${rules?.[0] ?? 'RULE'} -- reason" in a commit's message.`;
  return [
    {
      kind: 'hidden',
      reason: `${text}\n${advice}`,
      projects: [...new Set(paths.map(attribution.projectOf))],
      rules: [],
    },
  ];
}

export async function applyGate(
  it: JudgedChange,
  options: CompareOptions,
  input = gateInput(it),
  toolErrors = it.table.base?.tree.after.failures,
): Promise<Gate> {
  const strict = options.noStrict ? false : options.strict;
  const { failures } = await compareGate({ ...input, failOn: options.failOn, strict });
  const { baseError } = it.settings;
  const errors = baseError === undefined ? (toolErrors ?? []) : [{ message: baseError }];
  return toGate([...failures, ...errors.flatMap((error) => unjudgedByBase(it, error, strict))]);
}
