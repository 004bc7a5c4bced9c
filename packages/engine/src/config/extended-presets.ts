import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, loadHasher } from '@nx-debt/core';
import { ConfigFiles } from './config-files';
import { PRESET_PREFIX, loadLayer } from './load-layer';
import { ModuleLoader } from './module-loader';

/**
 * The names of the presets that a config extends, directly or through other configs. `unwritten` holds the files
 * that are not on disk yet. Paths are from the workspace root.
 */
export async function extendedPresets(
  workspaceRoot: string,
  config: string,
  unwritten: ReadonlyMap<string, Buffer>,
): Promise<string[]> {
  await loadHasher();
  const root = existsSync(workspaceRoot) ? realpathSync.native(workspaceRoot) : workspaceRoot;
  const files = new ConfigFiles(root);
  files.fallback = (file) => {
    const bytes = unwritten.get(files.label(file));
    return bytes && (() => bytes);
  };
  const context = { root, files, loader: new ModuleLoader(files) };
  const { parts } = await loadLayer(context, folderOf(config), join(root, config));
  return parts.filter(({ module }) => !module).map(({ file }) => file.slice(PRESET_PREFIX.length));
}
