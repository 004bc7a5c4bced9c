import {
  DebtError,
  type Ruleset,
  type Scope,
  byText,
  createRuleset,
  folderOf,
  hashToBigInt,
  isConfigPath,
  isInside,
} from '@nx-debt/core';
import type { LoadedLayer } from '../config/load-layer';
import { toRecipe } from '../config/recipe';
import { Pool } from '../scan/pool';
import type { Source } from '../source/source';
import { movedFolders } from '../tree/moved-folders';
import type { OpenRules } from '../workspace/open-rules';
import { type Workspace, withWorkspace } from '../workspace/workspace';
import type { Versions } from './read-changes';

const hasFolder = ({ entries }: Source, folder: string): boolean =>
  [...entries.keys()].some((path) => isInside(folder, path));

/** The folders that a change moves whole, with a config of their own: where each was, by where it is. */
export function movedConfigs({ scopes }: Ruleset, { base, head, differing }: Versions): Map<string, string> {
  const configs = [...differing].filter(isConfigPath);
  const [left, entered] = [head, base].map(
    ({ entries }) => new Set(configs.filter((path) => !entries.has(path)).map(folderOf)),
  ) as [Set<string>, Set<string>];
  const moves = new Map<string, string>();
  if (left.size === 0) return moves;
  const formerOf = movedFolders(base, head);
  for (const { folder } of scopes.filter((it) => entered.has(it.folder))) {
    const former = formerOf(folder);
    if (former && left.delete(former) && !hasFolder(head, former) && !hasFolder(base, folder))
      moves.set(folder, former);
  }
  return moves;
}

/** These are tied to their folder by paths that were resolved when the config was loaded. */
const isTied = ({ parts }: LoadedLayer): boolean =>
  parts.some(({ policyRules = [], eslintConfig }) => policyRules.length > 0 || eslintConfig !== undefined);

/** Undefined if no config can be repeated. */
function repeatConfigs(rules: OpenRules, twins: Map<string, string>): OpenRules | undefined {
  const originals = new Map(rules.ruleset.scopes.map((scope) => [scope.folder, scope]));
  const repeated = new Map<string, Scope>();
  for (const [folder, twin] of twins) {
    const scope = originals.get(folder);
    if (scope && !originals.has(twin) && !isTied(scope.layer as LoadedLayer)) repeated.set(twin, scope);
  }
  if (repeated.size === 0) return undefined;
  const layers = [...originals, ...repeated]
    .sort(([a], [b]) => byText(a, b))
    .map(([folder, { layer }]) => ({ ...(layer as LoadedLayer), folder }));
  let ruleset: Ruleset;
  try {
    ruleset = createRuleset(layers, rules.ruleset.selection);
  } catch (error) {
    // A config may adjust a rule that it inherits only in its own folder.
    if (error instanceof DebtError) return undefined;
    throw error;
  }
  const keyOf = (scope: Scope | undefined, read: (original: Scope) => string | bigint): string => {
    const original = scope && (originals.get(scope.folder) ?? repeated.get(scope.folder));
    return original ? `${keyOf(scope.parent, read)} ${scope.folder} ${read(original)}` : '';
  };
  const seeds = new Map(
    ruleset.scopes.map((scope) => [scope, hashToBigInt(keyOf(scope, (it) => rules.cacheSeed(it)))]),
  );
  const recipe = toRecipe(rules.recipe.root, layers, ruleset, rules.recipe.code);
  const { files, configFiles, cache, configCache, identity } = rules;
  return {
    ...{ files, configFiles, cache, configCache, identity, ruleset, recipe },
    pool: new Pool({ recipe }),
    rulesHash: (scope) => keyOf(scope, (it) => rules.rulesHash(it)),
    cacheSeed: (scope) => seeds.get(scope) as bigint,
  };
}

/** Calls `use` with rules in which the config of each folder among the keys also holds in its twin folder. */
export async function withTwinFolders<T>(
  workspace: Workspace,
  twins: Map<string, string>,
  use: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const rules = twins.size > 0 && repeatConfigs(workspace, twins);
  if (!rules) return use(workspace);
  const location = { ...workspace, listing: Promise.resolve(workspace.workTree) };
  let warnings: string[] = [];
  try {
    return await withWorkspace(location, rules, (twinned) => {
      warnings = twinned.warnings;
      return use({ ...twinned, warnings: workspace.warnings, warn: workspace.warn });
    });
  } finally {
    for (const text of warnings) workspace.warn(text);
    await rules.pool.close();
  }
}
