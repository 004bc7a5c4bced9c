import { join, resolve } from 'node:path';
import { type Match, Matches, appliesAt, groupBy, isBlockerAt } from '@nx-debt/core';
import { isFile, readText } from '../../files';
import { loadPolicyModule } from '../../config/policy-module';
import type { PolicyTask } from '../tasks';
import type { WorkerContext } from './worker-context';

/** Runs a policy on the working directory. A policy chooses its own files; a debt config can only take some away. */
export function policyMatches(
  { root, folder, ruleset, begin }: WorkerContext,
  task: PolicyTask,
): [string, Match[]][] {
  const onRule = (id: string): void => begin(ruleset.root, id, true);
  const findings = loadPolicyModule(task.module).scorePolicy(
    resolve(root, task.policy.file),
    task.policy.root,
    task.ids,
    onRule,
  );
  const kept = findings.filter(({ path, rule: id }) => {
    const policy = ruleset.scopeOf(path).rules.get(id)?.policy;
    return (
      policy?.file === task.policy.file && policy.root === task.policy.root && appliesAt(ruleset, id, path)
    );
  });
  return [...groupBy(kept, ({ path }) => path)].map(([path, inFile]) => {
    const matches = new Matches(
      path,
      isFile(join(folder, path)) ? (readText(join(folder, path)) ?? '') : '',
      (id) => isBlockerAt(ruleset, id, path),
    );
    for (const [rule, found] of groupBy(inFile, (finding) => finding.rule)) {
      const places = found.flatMap(({ line, column = 1, text }) =>
        line ? { offset: matches.lines.offset(line, column), message: text } : [],
      );
      matches.addPlaces(rule, places);
      for (const { line, text } of found) if (!line) matches.addCount(rule, 1, text);
    }
    return [path, matches.list];
  });
}
