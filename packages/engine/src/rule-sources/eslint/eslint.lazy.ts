import { hashText } from '@nx-debt/core';
import { pathFrom } from '../../files';
import { Pool } from '../../scan/pool';
import type { ESLintUse } from '../../scan/tasks';
import type { RuleSource, Today } from '../rule-source';
import { scanTree } from '../scan-tree';
import { eslintInputs } from './eslint-inputs';

/** Asks ESLint what its configs switch on. Loading it is slow, so the answer is cached. */
async function describe({ ruleset, recipe, workTree, cache }: Today, rulesHash: string): Promise<ESLintUse> {
  const paths = [...workTree.entries.keys()]
    .filter((path) => ruleset.covers(path) && ruleset.rulesFor(path, 'tree').some((it) => it.matchESLintRule))
    .sort();
  if (paths.length === 0) return { rules: [], hasTypes: false };
  const key = `eslint ${hashText([rulesHash, ...paths].join('\0'))}`;
  let json = cache.get(key);
  if (json === undefined) {
    const pool = new Pool({ recipe });
    cache.set(
      key,
      (json = JSON.stringify(await pool.run('describeESLint', { paths }).finally(() => pool.close()))),
    );
  }
  return JSON.parse(json) as ESLintUse;
}

/** `eslintRules`, which get ESLint's result for each file. */
export const eslint: RuleSource = {
  perFile: {
    inputs: eslintInputs,
    holds: async (today, rulesHash) => !(await describe(today, rulesHash)).hasTypes,
  },
  jobs(_, today) {
    const { root, ruleset, workTree } = today;
    const paths = [...workTree.entries.keys()];
    const isTsconfig = (path: string): boolean => /(^|\/)tsconfig[^/]*\.json$/.test(path);
    const settings = ruleset.scopes
      .flatMap((scope) => eslintInputs(scope, today, paths))
      .map((file) => pathFrom(root, file))
      .filter((path) => workTree.entries.has(path) && !isTsconfig(path));
    return [
      {
        settings,
        async run({ source, checkOut }) {
          // A tsconfig describes its own revision, if that has one.
          const lacking = paths.filter((path) => isTsconfig(path) && !source.entries.has(path));
          return scanTree(today, 'eslint', {
            source,
            folder: await checkOut({ todays: [...settings, ...lacking] }),
          });
        },
      },
    ];
  },
};
