import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { type Config, PRESET_NAMES, folderOf, loadHasher, loadPreset, validateConfig } from '@nx-debt/core';
import { ConfigFiles } from './config-files';
import { type LayerContext, PRESET_PREFIX, loadLayer } from './load-layer';
import { ModuleLoader } from './module-loader';

export interface PresetUse {
  /** The presets that it extends, directly or through other configs. */
  extended: string[];
  /** The presets that have a rule with the id of one that the team wrote or changed. */
  overlaps: { preset: string; rule: string }[];
}

const idsIn = ({ fileRules, eslintRules, toolRules, adoptionRules }: Config = {}): string[] =>
  [fileRules, eslintRules, toolRules, adoptionRules].flatMap((rules) => rules?.map(({ id }) => id) ?? []);

/** How a config stands to the presets. `unwritten` has the files that are not on disk yet. Paths are from the root. */
export async function readPresetUse(
  workspaceRoot: string,
  config: string,
  unwritten: ReadonlyMap<string, Buffer>,
): Promise<PresetUse> {
  await loadHasher();
  const root = existsSync(workspaceRoot) ? realpathSync.native(workspaceRoot) : workspaceRoot;
  const files = new ConfigFiles(root);
  files.fallback = (file) => {
    const bytes = unwritten.get(files.label(file));
    return bytes && (() => bytes);
  };
  const context: LayerContext = {
    root,
    files,
    loader: new ModuleLoader(files),
    validate: (file, value) => validateConfig(files.label(file), value),
  };
  const { parts } = await loadLayer(context, folderOf(config), join(root, config));
  const own = new Set(parts.flatMap((part) => (part.module ? idsIn(part.config) : [])));
  const overlaps: PresetUse['overlaps'] = [];
  for (const preset of PRESET_NAMES) {
    const rule = idsIn(await loadPreset(preset)).find((id) => own.has(id));
    if (rule !== undefined) overlaps.push({ preset, rule });
  }
  const extended = parts.flatMap(({ module, file }) => (module ? [] : file.slice(PRESET_PREFIX.length)));
  return { extended, overlaps };
}
