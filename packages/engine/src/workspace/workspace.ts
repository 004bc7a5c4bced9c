import {
  type Match,
  type Ruleset,
  type Scope,
  createRuleset,
  hashText,
  hashToBigInt,
  loadHasher,
  messageOf,
} from '@nx-debt/core';
import { Cache } from '../cache/cache';
import { type Recipe, toRecipe } from '../config/recipe';
import { usesEslint } from '../eslint/eslint-inputs';
import { isEslintTypeAware } from '../eslint/type-aware';
import { pathFrom } from '../files';
import type { Repository } from '../git/repository';
import type { CommonOptions, Host } from '../options';
import { Pool } from '../scan/pool';
import type { Source } from '../source/source';
import type { WorkTree } from '../source/work-tree';
import type { TreeRunner } from '../tree/tree-runner';
import { loadRules } from './load-rules';
import type { Location } from './locate';

/** Everything that one run of any command works with. */
export interface Workspace {
  root: string;
  cwd: string;
  isNx: boolean;
  options: CommonOptions;
  host: Host;
  repository?: Repository;
  workTree: WorkTree;
  ruleset: Ruleset;
  recipe: Recipe;
  /** The configs, policies and local files that the rules are made from; and ESLint's among them. */
  configFiles: Set<string>;
  eslintFiles: string[];
  cache: Cache;
  pool: Pool;
  /** In the order in which they arose. A result holds this very list, so it also gets those that arise on closing. */
  warnings: string[];
  warn(text: string): void;
  /** Equal on every machine. The cache's seed adds the build of nx-debt and the selected rules. */
  rulesHash(scope: Scope): string;
  cacheSeed(scope: Scope): bigint;
  /** The rules are synchronous, and reach for nothing outside the configs. */
  isSelfContained: boolean;
  /** The matches of the rules that may read any file, by path. */
  treeMatches(source: Source): Promise<Map<string, Match[]>>;
}

export const hasTreeRules = (ruleset: Ruleset): boolean =>
  ruleset.scopes.some((scope) => ruleset.rulesIn(scope, 'tree').length > 0);

/** Loads the rules, lets `use` work with them, and then stops every worker and saves the cache, also after a failure. */
export async function withWorkspace<T>(
  location: Location,
  use: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const { root, options } = location;
  await loadHasher();
  const openCache = (family: string): Cache =>
    new Cache(root, options.cache === false || options.noCache ? undefined : hashText(family));
  const configCache = openCache(NX_DEBT_BUILD);
  const caches = [configCache];
  const pool = new Pool(root);
  const warnings: string[] = [];
  const warn = (text: string): void => void (warnings.includes(text) || warnings.push(text));
  let treeRunner: TreeRunner | undefined;
  try {
    const rules = await loadRules(location, configCache);
    const { files, layers, inputs } = rules;
    const workTree = await location.listing;
    if (workTree.lacksGit)
      warn(
        'git is not installed, so files were found by .gitignore alone. A tracked file that it matches is missed.',
      );

    let { ruleset } = rules;
    const recipe = toRecipe(root, layers, ruleset, files.code);
    const poolWithRules = (): Pool => pool.use(recipe);
    if (await isEslintTypeAware(rules, workTree, configCache, poolWithRules)) {
      ruleset = createRuleset(layers, (recipe.selection = { ...ruleset.selection, eslintIsTree: true }));
    }
    const hashes = new Map([...rules.hashes].map(([{ folder }, hash]) => [folder, hash]));
    const rulesHash = ({ folder }: Scope): string => hashes.get(folder) ?? '';
    const variant = NX_DEBT_BUILD + JSON.stringify(ruleset.selection);
    const seeds = new Map(ruleset.scopes.map((scope) => [scope, hashToBigInt(variant + rulesHash(scope))]));
    const cache = openCache(variant + rulesHash(ruleset.root));
    caches.push(cache);

    const labels = (absolute: string[]): string[] => absolute.map((file) => pathFrom(root, file));
    const allInputs = [...inputs.values()];
    const workspace: Workspace = {
      ...location,
      repository: workTree.repository,
      workTree,
      ruleset,
      recipe,
      configFiles: new Set(
        labels([...allInputs.flatMap((it) => it.files), ...layers.flatMap((it) => it.policyFiles)]),
      ),
      eslintFiles: labels(allInputs.flatMap((it) => it.eslintFiles)).filter((path) =>
        workTree.entries.has(path),
      ),
      cache,
      pool: poolWithRules(),
      warnings,
      warn,
      rulesHash,
      cacheSeed: (scope) => seeds.get(scope) as bigint,
      isSelfContained: files.isSelfContained() && !ruleset.scopes.some(usesEslint),
      async treeMatches(source) {
        if (!hasTreeRules(ruleset)) return new Map();
        treeRunner ??= new (await import('../tree/tree-runner')).TreeRunner(workspace);
        return treeRunner.run(source);
      },
    };
    if (options.requireBranch !== undefined || options.requireClean || options.requireUpToDate) {
      await (await import('../git/guards')).applyGuards(workspace);
    }
    return await use(workspace);
  } finally {
    const closing = pool.close();
    treeRunner?.close();
    try {
      for (const cache of caches) cache.save();
    } catch (error) {
      warn(`The cache was not saved, so the next run scans again. ${messageOf(error)}`);
    }
    await closing;
  }
}
