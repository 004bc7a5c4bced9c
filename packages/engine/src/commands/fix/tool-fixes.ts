import { isUtf8 } from 'node:buffer';
import {
  type Match,
  type Rule,
  decode,
  eslintFindings,
  groupBy,
  isBlocker,
  lineFollower,
  toList,
} from '@nx-debt/core';
import { readEntries } from '../../git/read-entries';
import type { Source } from '../../git/source';
import { trace } from '../../tools/eslint/fix-chosen';
import type { Linted } from '../../tools/eslint/lint-files';
import type { FileToFix } from '../../tools/eslint/protocol';
import type { ToolGroup } from '../../tools/job';
import { treeRules } from '../../tools/job-kinds';
import { showLine } from '../../tools/programs/program';
import { groupByTool } from '../../tools/programs/tool-groups';
import type { Workspace } from '../../workspace/workspace';
import type { FindingsToFix, FixPlan } from './plan';

type Left = FixPlan['left'][number];

const NO_FIX = 'ESLint offers no fix for it.';
const NOT_UTF8 = 'ESLint reads and writes only UTF-8. Save the file as UTF-8.';
const NOT_RUN = 'ESLint did not lint the file when it was asked to fix it.';
const BREAKS = 'ESLint cannot parse the fixed file, so none of its fixes were made there.';
const STAYS = 'ESLint still reports it after its own fixes.';

const textOf = (bytes: Buffer): string => decode(bytes) ?? '';
const placeOf = ({ code, line, column, message }: Match): string => [code, line, column, message].join();

/** Why a tool's finding is left, unless ESLint goes on to fix it. */
function firstReason({ tool = {} }: Rule, { fixable }: Match, isReadable: boolean): string {
  if (tool.name === 'eslint') return !fixable ? NO_FIX : isReadable ? NOT_RUN : NOT_UTF8;
  return `nx-debt applies no fixes of \`${tool.name ?? showLine(tool.command ?? [])}\`. Run that tool's own fixer, if it has one.`;
}

/** What one ESLint is asked about a file. */
interface Request {
  plan: FixPlan;
  file: FileToFix;
  /** For each known finding, what the plan has left of it: once for each chosen rule that counts it. */
  left: Map<FileToFix['known'][number], Left[]>;
}

function requestFor(
  { ruleset }: Workspace,
  group: ToolGroup,
  plan: FixPlan,
  found: Match[],
): Request | undefined {
  const { path, before, bytes = before } = plan;
  const rules = ruleset.rulesFor(path, 'tree').filter((rule) => group.rules.has(rule));
  const isOwn = ({ rule }: Match): boolean => rules.some(({ id }) => id === rule);
  const chosen = rules.filter(({ id }) => ruleset.reportedRule(path, id));
  const asked = plan.left.filter(({ was }) => isOwn(was));
  const hasWork = plan.bytes ? chosen.length > 0 : asked.some(({ was }) => was.fixable);
  if (!hasWork || !isUtf8(bytes)) return undefined;

  const askedAt = groupBy(asked, ({ was }) => placeOf(was));
  const follow = lineFollower(textOf(before), textOf(bytes));
  // Of two findings that are alike, the one that nothing could fix is the one that is still there.
  const mayGo = (match: Match): number => Number(match.fixable === true && askedAt.has(placeOf(match)));
  const distinct = [...new Map(found.filter(isOwn).map((it) => [placeOf(it), it])).values()];
  const left: Request['left'] = new Map(
    distinct
      .sort((a, b) => mayGo(a) - mayGo(b))
      .map((match) => {
        const { code, line, column, message } = follow(match);
        const own = askedAt.get(placeOf(match)) ?? [];
        return [{ code, line, column, message, isAsked: own.length > 0 }, own];
      }),
  );
  const file = {
    text: bytes.toString(),
    known: [...left.keys()],
    rules: chosen.map((rule) => ({
      id: rule.id,
      codes: [toList(rule.draft.fields.codes), ruleset.selection.codes ?? []],
      levels: toList(rule.draft.fields.level).concat(group.tool.args?.includes('--quiet') ? 'error' : []),
      isBlocker: isBlocker(rule),
    })),
  };
  return { plan, file, left };
}

/** Puts what ESLint made of a file into its plan. */
function takeAnswer({ plan, file, left }: Request, { messages, output = file.text }: Linted): void {
  const findings = eslintFindings(plan.path, messages);
  if (findings.some(({ isFatal }) => isFatal)) {
    for (const it of [...left.values()].flat()) if (it.was.fixable) it.reason = BREAKS;
    return;
  }
  if (output !== file.text) plan.bytes = Buffer.from(output);
  const follow = lineFollower(file.text, output);
  for (const it of plan.left) it.is = follow(it.is);
  const traced = trace(file, output, findings);
  const fixed = new Set([...left].flatMap(([known, own]) => (traced.has(known) ? [] : own)));
  for (const [known, { line, column, endLine, endColumn, fixable }] of traced)
    for (const it of left.get(known) ?? []) {
      it.is = { ...it.is, line, column, endLine, endColumn };
      it.reason = fixable ? STAYS : NO_FIX;
    }
  plan.fixed = plan.fixed.concat([...fixed].map(({ was }) => was));
  plan.left = plan.left.filter((it) => !fixed.has(it));
}

/**
 * Adds the findings of some tool rules to the plans of the file rules. ESLint fixes its own, in the text that those
 * plans have made. The findings of any other tool are left.
 */
export async function withToolFixes(
  workspace: Workspace,
  source: Source,
  ids: string[],
  { filter, only }: FindingsToFix,
  filePlans: FixPlan[],
): Promise<FixPlan[]> {
  const { ruleset } = workspace;
  const found = await workspace.treeMatches(source, { kind: 'tool', rules: ids, wanted: filter });
  const plans = new Map(filePlans.map((plan) => [plan.path, plan]));
  const readings = [...found].flatMap(([path, matches]) => {
    const entry = source.entries.get(path);
    const wanted = only && new Set(only.get(path));
    const asked = matches.filter(
      ({ rule, ignored, fingerprint }) =>
        !ignored &&
        ids.includes(rule) &&
        ruleset.reportedRule(path, rule) &&
        (wanted?.has(fingerprint) ?? true),
    );
    return entry && filter(path) && asked.length > 0 ? { entry, maxBytes: Infinity, asked } : [];
  });
  for await (const files of readEntries(workspace, readings))
    for (const [{ entry, asked }, before] of files) {
      const { path } = entry;
      if (!Buffer.isBuffer(before)) continue;
      const plan = plans.get(path) ?? { path, before, fixed: [], left: [] };
      const follow = lineFollower(textOf(plan.before), textOf(plan.bytes ?? plan.before));
      const ruleOf = ({ rule }: Match): Rule => ruleset.reportedRule(path, rule) as Rule;
      const isReadable = isUtf8(before);
      const left = asked.map((was) => ({
        was,
        is: follow(was),
        reason: firstReason(ruleOf(was), was, isReadable),
      }));
      plans.set(path, { ...plan, left: plan.left.concat(left) });
    }

  const eslintRules = treeRules(ruleset).filter(({ tool }) => tool?.name === 'eslint');
  for (const group of groupByTool(eslintRules, workspace)) {
    const requests = [...plans].flatMap(
      ([path, plan]) => requestFor(workspace, group, plan, found.get(path) ?? []) ?? [],
    );
    if (requests.length === 0) continue;
    const files = new Map(requests.map(({ plan, file }) => [plan.path, file]));
    const answers = await (await workspace.jobRunner()).fix([...group.rules][0] as Rule, source, files);
    for (const request of requests) {
      const answer = answers.get(request.plan.path);
      if (answer) takeAnswer(request, answer);
    }
  }
  return [...plans.values()];
}
