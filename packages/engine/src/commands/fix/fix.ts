import { setImmediate } from 'node:timers/promises';
import {
  DebtError,
  type Fix,
  type Match,
  type Rule,
  byPosition,
  byText,
  groupBy,
  messageOf,
  plural,
  projectLookup,
  toFinding,
  toList,
} from '@nx-debt/core';
import type { FixOptions } from '../../options';
import { projectFilter } from '../../workspace/project-filter';
import { reportHeader } from '../../workspace/report-header';
import type { Workspace } from '../../workspace/workspace';
import { prepareCheck } from '../check/check';
import { type FindingsToFix, type FixPlan, planFiles } from './plan';
import { fileWriter } from './write-file';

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

/** Only ESLint's fixes are applied. A SARIF report may offer some too, so its findings are listed as left. */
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

/** The user must know what has changed when the writing stops halfway. */
function stopped(error: DebtError, written: string[]): DebtError {
  const done =
    written.length > 0 ? `It had written ${plural(written.length, 'file')}:` : 'No file was written.';
  return new DebtError([`${messageOf(error)} ${done}`, ...written].join('\n  '), { cause: error });
}

/** Applies the fixes of the chosen rules. Every file is planned before the first is written. */
export async function fix(workspace: Workspace, options: FixOptions): Promise<Fix> {
  const { root, ruleset, host, signal } = workspace;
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
  if (!chosen.some(({ fix, tool }) => fix || tool?.name === 'eslint'))
    workspace.warn('None of the chosen rules has a "fix", or runs ESLint.');
  const named = toList(options.rule);
  const toolIds = chosen
    .filter((it) => mayOffer(it) || (it.tool && named.includes(it.id)))
    .map(({ id }) => id);
  const { plans: filePlans, skipped } = await planFiles(workspace, entries, { filter, only });
  const plans =
    toolIds.length > 0
      ? await (
          await import('./tool-fixes')
        ).withToolFixes(workspace, source, toolIds, { filter, only }, filePlans)
      : filePlans;

  const result: Fix = { ...reportHeader(workspace, 'fix'), fixed: [], left: [], files: [], skipped };
  const diffOf = dryRun ? (await import('./diff')).diffOf : undefined;
  const diffs: string[] = [];
  const write = host.writeFixed?.bind(host) ?? fileWriter(root);
  const interruption = dryRun ? undefined : host.interruption?.();
  /** Says why the file stays as it is, if it does. */
  const carryOut = async (path: string, before: Buffer, bytes: Buffer): Promise<string | undefined> => {
    if (result.files.length >= limit) return `Its file is beyond --limit ${limit}.`;
    // Only between two turns of the event loop does a signal get through.
    await setImmediate();
    signal?.throwIfAborted();
    try {
      interruption?.throwIfAborted();
      if (diffOf) diffs.push(diffOf(path, before, bytes));
      else if (!write(path, before, bytes)) return 'The file changed while it was being fixed.';
    } catch (error) {
      throw error instanceof DebtError ? stopped(error, result.files) : error;
    }
    result.files.push(path);
    return undefined;
  };
  for (const planned of plans.sort((a, b) => byText(a.path, b.path))) {
    const { path, before, bytes } = planned;
    const reason = bytes && (await carryOut(path, before, bytes));
    const { fixed, left } = reason || dryRun ? undone(planned, reason) : planned;
    const located = (match: Match): Fix['fixed'][number] => {
      const finding = toFinding(match, ruleset.reportedRule(path, match.rule) as Rule);
      delete finding.fixable;
      return { path, project: projectOf(path), ...finding };
    };
    for (const it of fixed.map(located).sort(byPosition)) result.fixed.push(it);
    for (const it of left.map(({ is, reason }) => ({ ...located(is), reason })).sort(byPosition))
      result.left.push(it);
  }
  return dryRun ? { ...result, diff: diffs.join('') } : result;
}
