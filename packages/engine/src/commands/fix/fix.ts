import {
  DebtError,
  type Fix,
  type Match,
  type Rule,
  byPosition,
  byText,
  groupBy,
  projectLookup,
  toFinding,
} from '@nx-debt/core';
import type { FixOptions } from '../../options';
import { projectFilter } from '../../workspace/project-filter';
import { reportHeader } from '../../workspace/report-header';
import type { Workspace } from '../../workspace/workspace';
import { prepareCheck } from '../check/check';
import { type FindingsToFix, type FixPlan, planFiles } from './plan';
import { CHANGED, fileWriter } from './write-file';

/** The findings that `compare` lists as added, by path. */
async function addedFindings(workspace: Workspace, options: FixOptions): Promise<FindingsToFix['only']> {
  const { compare } = await import('../../compare/compare');
  const { revision, base } = options;
  const { added } = await compare(workspace, { revision, base });
  const byPath = groupBy(added, ({ path }) => path);
  return new Map(
    [...byPath].map(([path, findings]) => [path, findings.map(({ fingerprint }) => fingerprint)]),
  );
}

/** Of the tools, only ESLint and SARIF reports offer fixes. */
const mayOffer = ({ tool }: Rule): boolean => tool?.name === 'eslint' || tool?.format === 'sarif';

/** The plan of a file that stays as it is. */
const undone = ({ fixed, left, ...plan }: FixPlan, reason?: string): FixPlan => ({
  ...plan,
  bytes: undefined,
  fixed: reason ? [] : fixed,
  left: [...(reason ? fixed : []).map((was) => ({ was, reason: reason as string })), ...left].map((it) => ({
    ...it,
    is: it.was,
  })),
});

/** Applies the fixes of the chosen rules. Every file is planned before the first is written. */
export async function fix(workspace: Workspace, options: FixOptions): Promise<Fix> {
  const { root, ruleset, host } = workspace;
  const { added, limit = Infinity, dryRun } = options;
  if (!added && (options.revision ?? options.base) !== undefined)
    throw new DebtError('A base goes with --added, which fixes only what was added since then.');
  const { source, projects, filter: isWanted } = await prepareCheck(workspace, options);
  const projectOf = projectLookup(projects);
  const isChosen = projectFilter(options);
  const only = added ? await addedFindings(workspace, options) : undefined;
  const filter = (path: string): boolean =>
    (only?.has(path) ?? true) && isWanted(path) && (isChosen?.(projectOf(path)) ?? true);
  const entries = [...source.entries.values()].filter(({ path }) => ruleset.covers(path) && filter(path));
  const rules = ruleset.scopes.flatMap((scope) => [
    ...ruleset.rulesIn(scope, 'file'),
    ...ruleset.rulesIn(scope, 'tree'),
  ]);
  const chosen = rules.filter(({ id }) => ruleset.rules.some((it) => it.id === id));
  if (!chosen.some((rule) => rule.fix || mayOffer(rule)))
    workspace.warn('None of the chosen rules has a "fix", or a tool that offers fixes.');
  const { plans, skipped } = chosen.some(mayOffer)
    ? await (await import('./tool-rounds')).planWithTools(workspace, source, entries, { filter, only })
    : await planFiles(workspace, entries, { filter, only }, new Map());

  const write = fileWriter(root);
  const diffOf = dryRun ? (await import('./diff')).diffOf : undefined;
  const result: Fix = { ...reportHeader(workspace, 'fix'), fixed: [], left: [], files: [], skipped };
  const diffs: string[] = [];
  for (const planned of plans.sort((a, b) => byText(a.path, b.path))) {
    workspace.signal?.throwIfAborted();
    const { path, before, bytes } = planned;
    let reason: string | undefined;
    if (bytes && result.files.length >= limit) reason = `Its file is beyond --limit ${limit}.`;
    else if (bytes && diffOf) diffs.push(diffOf({ path, before, bytes }));
    else if (bytes && host.writeFixed) reason = host.writeFixed(path, before, bytes) ? undefined : CHANGED;
    else if (bytes) reason = write({ ...planned, bytes });
    if (bytes && !reason) result.files.push(path);
    const { fixed, left } = reason || dryRun ? undone(planned, reason) : planned;
    const located = (match: Match): Fix['fixed'][number] => ({
      path,
      project: projectOf(path),
      ...toFinding({ ...match, fixable: undefined }, ruleset.reportedRule(path, match.rule) as Rule),
    });
    result.fixed.push(...fixed.map(located).sort(byPosition));
    result.left.push(...left.map((it) => ({ ...located(it.is), reason: it.reason })).sort(byPosition));
  }
  return dryRun ? { ...result, diff: diffs.join('') } : result;
}
