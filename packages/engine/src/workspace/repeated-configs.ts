import { DebtError, type Ruleset, type Scope, byText, createRuleset, hashToBigInt } from '@nx-debt/core';
import type { LoadedLayer } from '../config/load-layer';
import { serializeRules } from '../config/serialized-rules';
import { Pool } from '../scan/pool';
import type { OpenRules } from './open-rules';
import { type Workspace, withWorkspace } from './workspace';

/** A folder with a config, and the same folder under the path that another revision has for it. */
export type FolderPairs = [folder: string, otherPath: string][];

/** These are tied to their folder by paths that were resolved when the config was loaded. */
const isTied = ({ parts }: LoadedLayer): boolean =>
  parts.some(({ policyRules = [], eslintConfig }) => policyRules.length > 0 || eslintConfig !== undefined);

/** Undefined if no config can be repeated. */
function repeatConfigs(rules: OpenRules, pairs: FolderPairs): OpenRules | undefined {
  const originals = new Map(rules.ruleset.scopes.map((scope) => [scope.folder, scope]));
  const repeated = new Map<string, Scope>();
  for (const [folder, otherPath] of pairs) {
    const scope = originals.get(folder);
    if (scope && !originals.has(otherPath) && !isTied(scope.layer as LoadedLayer))
      repeated.set(otherPath, scope);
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
  const serialized = serializeRules(rules.serialized, layers, ruleset);
  return {
    ...rules,
    ruleset,
    serialized,
    pool: new Pool({ serialized }),
    rulesHash: (scope) => keyOf(scope, (it) => rules.rulesHash(it)),
    cacheSeed: (scope) => seeds.get(scope) as bigint,
  };
}

/** Calls `use` with rules in which the config of each folder also holds at its other path. */
export async function withRepeatedConfigs<T>(
  workspace: Workspace,
  pairs: FolderPairs,
  use: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const rules = pairs.length > 0 && repeatConfigs(workspace, pairs);
  if (!rules) return use(workspace);
  return withWorkspace({ ...workspace, ...rules }, use).finally(() => rules.pool.close());
}
