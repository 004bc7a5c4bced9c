import { type FixedFile, type Rule, fixFile, looksAt } from '@nx-debt/core';
import type { FixTask } from '../tasks';
import { SLOT } from './progress';
import type { WorkerContext } from './worker-context';

export async function fixBatch(
  context: WorkerContext,
  { paths, files, folder }: FixTask,
): Promise<FixedFile[]> {
  const results: FixedFile[] = [];
  for (const [index, { bytes, rules: ids, only }] of files.entries()) {
    context.progress[SLOT.file] = index;
    const path = paths[index] as string;
    const scope = context.ruleset.scopeOf(folder === undefined ? path : folder && `${folder}/`);
    const chosen = ids.map((id) => scope.rules.get(id) as Rule);
    // No file rule may gain a finding, also one that this run did not choose.
    const isGuarded = (rule: Rule): boolean =>
      !rule.jobKind && !rule.isAdoption && !rule.isPathOnly && looksAt(scope, rule, path);
    const rules = [...scope.rules.values()].filter((rule) => chosen.includes(rule) || isGuarded(rule));
    // A fix runs the rules many times. All of that is one step, so that the limits hold for the whole file.
    let runs = 0;
    const onRule = ({ id }: Rule): void =>
      runs++ === 0 ? context.begin(scope, id, false) : context.goOn(scope, id);
    // A Buffer arrives as a plain Uint8Array.
    results.push(await fixFile(Buffer.from(bytes), { path, chosen, rules, only, onRule }));
  }
  return results;
}
