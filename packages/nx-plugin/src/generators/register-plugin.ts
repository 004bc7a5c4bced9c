import { DebtError } from '@nx-debt/core';
import type { Tree } from '@nx/devkit';
import { PLUGIN, type PluginOptions } from '../plugin/options';
import { readNxJson, setInNxJson } from './nx-json';

const OPTIONS = { rootProject: false } satisfies PluginOptions;
const ENTRY = { plugin: PLUGIN, options: OPTIONS };

/** Adds `rootProject: false` to each entry of the plugin that does not set it. Returns whether there is an entry. */
export function turnRootProjectOff(tree: Tree): boolean {
  const entries = [...(readNxJson(tree).plugins ?? []).entries()].filter(
    ([, entry]) => (typeof entry === 'string' ? entry : entry.plugin) === PLUGIN,
  );
  for (const [index, entry] of entries) {
    if (typeof entry === 'string') setInNxJson(tree, ['plugins', index], ENTRY);
    else if (!entry.options) setInNxJson(tree, ['plugins', index, 'options'], OPTIONS);
    else if ((entry.options as PluginOptions).rootProject === undefined)
      setInNxJson(tree, ['plugins', index, 'options', 'rootProject'], false);
  }
  return entries.length > 0;
}

export function registerPlugin(tree: Tree): void {
  if (!tree.exists('nx.json'))
    throw new DebtError('There is no nx.json. Run `nx init` first, or use `nx-debt init` without Nx.');
  if (turnRootProjectOff(tree)) return;
  if (readNxJson(tree).plugins) setInNxJson(tree, ['plugins', -1], ENTRY);
  else setInNxJson(tree, ['plugins'], [ENTRY]);
}
