import {
  type Config,
  type Layer,
  type Ruleset,
  type Selection,
  createRuleset,
  loadPreset,
} from '@nx-debt/core';
import type { ConfigFiles, LoadedCode } from './config-files';
import { type LoadedLayer, type LoadedPart, PRESET_PREFIX } from './load-layer';
import { ModuleLoader } from './module-loader';

/** A ruleset as plain data, from which a worker makes its own: functions cannot be sent. */
export interface SerializedRules {
  /** The folder of the configs: the workspace root, or a copy of another revision. */
  root: string;
  workspaceRoot: string;
  layers: { folder: string; file: string; parts: Omit<LoadedPart, 'config'>[] }[];
  selection: Selection;
  code: LoadedCode;
  /** Every rule's id; a worker says which one it is running by its index here. */
  ruleIds: string[];
}

export function serializeRules(
  { root, workspaceRoot, code }: Pick<SerializedRules, 'root' | 'workspaceRoot' | 'code'>,
  layers: LoadedLayer[],
  ruleset: Ruleset,
): SerializedRules {
  return {
    root,
    workspaceRoot,
    layers: layers.map(({ folder, file, parts }) => ({
      folder,
      file,
      parts: parts.map((part) => ({ ...part, config: undefined })),
    })),
    selection: ruleset.selection,
    code,
    ruleIds: [...new Set(ruleset.scopes.flatMap(({ rules }) => [...rules.keys()]))],
  };
}

export async function deserializeRules(serialized: SerializedRules, files: ConfigFiles): Promise<Ruleset> {
  // This process is the rules' own, so the tools that it runs should see the variables that a config sets.
  const loader = new ModuleLoader(files, process.env);
  const layers: Layer[] = [];
  for (const { parts, ...layer } of serialized.layers) {
    const loaded: LoadedPart[] = [];
    for (const part of parts) {
      const config = await (part.module
        ? loader.loadDefault(part.module)
        : loadPreset(part.file.slice(PRESET_PREFIX.length)));
      loaded.push({ ...part, config: config as Config });
    }
    layers.push({ ...layer, parts: loaded });
  }
  return createRuleset(layers, serialized.selection);
}
