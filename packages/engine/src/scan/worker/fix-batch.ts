import {
  DebtError,
  type FixRequest,
  type FixedFile,
  type Rule,
  type Scope,
  fixFile,
  looksAt,
} from '@nx-debt/core';
import type { FixTask } from '../tasks';
import { SLOT } from './progress';
import type { WorkerContext } from './worker-context';

/** No file rule may gain a finding, also one that this run did not choose. */
function requestFor(
  context: WorkerContext,
  scope: Scope,
  path: string,
  chosen: Rule[],
): Omit<FixRequest, 'text'> {
  const isGuarded = (rule: Rule): boolean =>
    !rule.jobKind && !rule.isAdoption && !rule.isPathOnly && looksAt(scope, rule, path);
  const rules = [...scope.rules.values()].filter((rule) => chosen.includes(rule) || isGuarded(rule));
  return { path, chosen, rules, onRule: ({ id }) => context.begin(scope, id, false) };
}

export async function fixBatch(
  context: WorkerContext,
  { paths, files, folder }: FixTask,
): Promise<FixedFile[]> {
  const results: FixedFile[] = [];
  for (const [index, { bytes, rules, only, offered }] of files.entries()) {
    context.progress[SLOT.file] = index;
    const path = paths[index] as string;
    const scope = context.ruleset.scopeOf(folder === undefined ? path : folder && `${folder}/`);
    const chosen = rules.map((id) => scope.rules.get(id) as Rule);
    // A Buffer arrives as a plain Uint8Array.
    results.push(
      await fixFile(Buffer.from(bytes), { ...requestFor(context, scope, path, chosen), only, offered }),
    );
  }
  return results;
}

/** Marks the matches that `fix` would fix, by fixing them in memory. A fix that fails is for `fix` to report. */
export async function markFixable(
  context: WorkerContext,
  scope: Scope,
  bytes: Buffer,
  seen: NonNullable<FixRequest['seen']>,
): Promise<void> {
  const chosen = seen.rules.filter(({ fix, isAdoption }) => fix && !isAdoption);
  try {
    const { fixed } = await fixFile(bytes, { ...requestFor(context, scope, seen.file.path, chosen), seen });
    for (const match of fixed) match.fixable = true;
  } catch (error) {
    if (!(error instanceof DebtError)) throw error;
  }
}
