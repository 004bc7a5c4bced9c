import { tell } from '@nx-debt/cli';
import { folderOf, messageOf } from '@nx-debt/core';
import { extendedPresets } from '@nx-debt/engine';
import type { Tree } from '@nx/devkit';
import { configIn } from './tree-files';

/** Undefined if a config cannot be loaded. */
type Presets = Promise<string[] | undefined>;

/** Tells which presets the configs above a folder extend. Each config is loaded once. */
export function presetLookup(tree: Tree): (folder: string) => Presets {
  const loaded = new Map<string, Presets>();
  const load = (config: string): Presets => {
    const unwritten = tree
      .listChanges()
      .flatMap(({ path, content }) => (content ? [[path, content] as const] : []));
    return extendedPresets(tree.root, config, new Map(unwritten)).catch((error: unknown) => {
      tell(`Warning: no preset is added below ${config}, which cannot be loaded. ${messageOf(error)}`);
      return undefined;
    });
  };
  return async function inheritedBy(folder: string): Presets {
    if (folder === '') return [];
    const config = configIn(tree, folderOf(folder));
    const above = await inheritedBy(folderOf(folder));
    if (!config || !above) return above;
    if (!loaded.has(config)) loaded.set(config, load(config));
    return (await loaded.get(config))?.concat(above);
  };
}
