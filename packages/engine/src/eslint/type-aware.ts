import { hashText } from '@nx-debt/core';
import type { Cache } from '../cache/cache';
import type { Pool } from '../scan/pool';
import type { WorkTree } from '../source/work-tree';
import type { LoadedRules } from '../workspace/load-rules';

/** Asks ESLint whether it uses type information for any file. Loading it is slow, so the answer is cached. */
export async function isEslintTypeAware(
  rules: LoadedRules,
  workTree: WorkTree,
  cache: Cache,
  start: () => Pool,
): Promise<boolean> {
  const { ruleset, hashes } = rules;
  if (!ruleset.scopes.some((scope) => ruleset.rulesIn(scope, 'file').some((rule) => rule.matchESLintRule)))
    return false;
  const paths = [...workTree.entries.keys()]
    .filter(
      (path) => ruleset.covers(path) && ruleset.rulesFor(path, 'file').some((rule) => rule.matchESLintRule),
    )
    .sort();
  const key = `type-aware ${hashText([...hashes.values(), ...paths].join('\0'))}`;
  if (cache.get(key) === undefined) {
    const pool = start();
    const isTypeAware = await pool.run('isTypeAware', { paths });
    // Its worker has loaded the rules as they were before the answer.
    if (isTypeAware) await pool.close();
    cache.set(key, String(isTypeAware));
  }
  return cache.get(key) === 'true';
}
