import { execFileSync } from 'node:child_process';
import {
  DebtError,
  type Ruleset,
  type Scope,
  assertSelection,
  createRuleset,
  inFolder,
  toList,
  validateConfig,
} from '@nx-debt/core';
import type { Cache } from '../cache';
import { ConfigFiles, type Fallback, type Inputs } from '../config/config-files';
import { type LayerContext, type LoadedLayer, layerInputs, loadLayer } from '../config/load-layer';
import { loadLayers } from '../config/load-layers';
import { ModuleLoader } from '../config/module-loader';
import { loadPolicyModule } from '../config/policy-module';
import { scopeHashes } from '../config/scope-hashes';
import { pathFrom } from '../files';
import type { WorkTree } from '../git/work-tree';
import { chosenCodes } from './chosen-codes';
import type { Location } from './locate';

export interface LoadedRules {
  files: ConfigFiles;
  layers: LoadedLayer[];
  ruleset: Ruleset;
  inputs: Map<Scope, Inputs>;
  hashes: Map<Scope, string>;
}

/** A sparse checkout may leave out a folder's config, which `compare` and `walk` still need. */
function fromIndex({ repository, entries }: WorkTree): Fallback {
  return (file) => {
    const entry = repository && entries.get(pathFrom(repository.root, file));
    if (!repository || !entry?.blob || entry.onDisk) return undefined;
    return () =>
      execFileSync('git', ['cat-file', '--filters', `:${inFolder(repository.prefix, entry.path)}`], {
        cwd: repository.root,
        env: repository.env,
      });
  };
}

/** Loads every config of a workspace. `cache` remembers compiled code, and which configs are valid. */
export async function loadRules(location: Location, cache: Cache): Promise<LoadedRules> {
  const { config, options, host, listing, settingsFrom } = location;
  const root = settingsFrom?.folder ?? location.root;
  const files = new ConfigFiles(root, cache);
  files.redirect = { from: location.root, to: root };
  const context: LayerContext = {
    root,
    files,
    loader: new ModuleLoader(files),
    policies: () => loadPolicyModule(host.policyModule),
    async validate(file, value) {
      const { hash, unhashable } = files.inputsOf([file]);
      const key = `valid ${hash}`;
      if (unhashable.length === 0 && cache.get(key) !== undefined) return;
      await validateConfig(files.label(file), value);
      cache.set(key, '');
    },
  };

  const rootLayer = await loadLayer(context, '', config);
  const workTree = await listing;
  files.fallback = fromIndex(workTree);
  const layers = await loadLayers(context, rootLayer, (settingsFrom?.source ?? workTree).entries.keys());
  if (layers.every(({ parts }) => parts.length === 0)) {
    throw new DebtError(
      `There is no debt config in ${root}. Run \`nx-debt init\` to write one, or name one with --config.`,
    );
  }

  const [ids, tags] = [options.rule, options.tags].map((names) =>
    toList(names).length > 0 ? toList(names) : undefined,
  );
  const ruleset = createRuleset(layers, {
    ids,
    tags,
    codes: chosenCodes(options),
    include: options.include,
    isCollector: host.rootIsCwd || undefined,
  });
  // The base may not know a rule that --rule names.
  if (!settingsFrom?.isBase) assertSelection(ruleset);
  const inputs = new Map(ruleset.scopes.map((scope) => [scope, layerInputs(scope, files)]));
  return {
    files,
    layers,
    ruleset,
    inputs,
    hashes: scopeHashes(ruleset.scopes, (scope) => inputs.get(scope)?.hash ?? ''),
  };
}
