import { join } from 'node:path';
import { TOOLS, hashText } from '@nx-debt/core';
import { readText } from '../../files';
import { Pool } from '../../scan/pool';
import type { ESLintUse } from '../../scan/tasks';
import type { Job, RuleSource, Today } from '../rule-source';
import { scanTree } from '../scan-tree';
import { findSettings, variablesIn } from '../tools/find-settings';
import { withNxGraph } from '../tools/nx-graph';
import { type Settings, secondLookWith, todaysSettings } from '../tools/todays-settings';
import { eslintInputs } from './eslint-inputs';
import { readsOwnFile } from './reads-own-file';

/** Asks ESLint what its configs switch on. Loading it is slow, so the answer is cached. */
async function describe(
  { ruleset, serialized, workTree, cache }: Today,
  rulesHash: string,
): Promise<ESLintUse> {
  const paths = [...workTree.entries.keys()]
    .filter((path) => ruleset.covers(path) && ruleset.rulesFor(path, 'tree').some((it) => it.matchESLintRule))
    .sort();
  if (paths.length === 0) return { rules: [], hasTypes: false };
  const key = `eslint ${hashText([rulesHash, ...paths].join('\0'))}`;
  let json = cache.get(key);
  if (json === undefined) {
    const pool = new Pool({ serialized });
    cache.set(
      key,
      (json = JSON.stringify(await pool.run('describeESLint', { paths }).finally(() => pool.close()))),
    );
  }
  return JSON.parse(json) as ESLintUse;
}

function settingsOf(today: Today): Settings {
  const named = new Set(today.ruleset.scopes.map(({ eslintConfig }) => eslintConfig));
  const isConfig = (path: string): boolean => TOOLS.eslint.settings.test(path) || named.has(path);
  const files = findSettings(today, 'eslint', [...today.workTree.entries.keys()].filter(isConfig));
  return { ...TOOLS.eslint, files, isConfig };
}

/** `eslintRules`, which get ESLint's result for each file. */
export const eslint: RuleSource = {
  perFile: {
    inputs: eslintInputs,
    async holds(today, rulesHash) {
      const { files } = settingsOf(today);
      // What a config gets from the environment or through `fs` is in no file rule's hash, but is in that of a tree.
      const readsMore = files.some((path) =>
        /['"](node:)?(fs|child_process)[/'"]/.test(readText(join(today.root, path)) ?? ''),
      );
      return !readsMore && !variablesIn(today, files) && readsOwnFile(await describe(today, rulesHash));
    },
  },
  jobs(rules, today) {
    const settings = settingsOf(today);
    const { files } = settings;
    const own: Job = {
      dependsOn: rules.some(({ draft }) => draft.fields.cache === false)
        ? undefined
        : `eslintRules ${variablesIn(today, files)}`,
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
