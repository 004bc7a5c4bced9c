import { TOOLS, hashText } from '@nx-debt/core';
import { Pool } from '../../scan/pool';
import type { ESLintUse } from '../../scan/tasks';
import type { Job, RuleSource, Today } from '../rule-source';
import { scanTree } from '../scan-tree';
import { findSettings } from '../tools/find-settings';
import { withNxGraph } from '../tools/nx-graph';
import { secondLookWith, todaysSettings } from '../tools/todays-settings';
import { eslintInputs } from './eslint-inputs';
import { readsOwnFile } from './reads-own-file';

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
    holds: async (today, rulesHash) => readsOwnFile(await describe(today, rulesHash)),
  },
  jobs(rules, today) {
    const { ruleset, workTree } = today;
    const paths = [...workTree.entries.keys()];
    const named = new Set(ruleset.scopes.map(({ eslintConfig }) => eslintConfig));
    const isConfig = (path: string): boolean => TOOLS.eslint.settings.test(path) || named.has(path);
    const files = findSettings(today, 'eslint', paths.filter(isConfig));
    const settings = { ...TOOLS.eslint, files, isConfig };
    const own: Job = {
      dependsOn: rules.some(({ draft }) => draft.fields.cache === false) ? undefined : 'eslintRules',
      async run({ source, checkOut }) {
        const folder = await checkOut();
        return withNxGraph(today, folder, (env) =>
          scanTree(today, 'eslint', { source, folder, env: { ...process.env, ...env } }),
        );
      },
    };
    const overrides: Job['overrides'] = (source) => todaysSettings(today, source, settings);
    return [{ ...own, settings: files, overrides, secondLook: secondLookWith(today, settings, own) }];
  },
};
