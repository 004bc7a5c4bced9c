import { DebtError } from '@nx-debt/core';
import type { NxJsonConfiguration, Tree } from '@nx/devkit';
import { type JSONPath, applyEdits, modify, parse } from 'jsonc-parser';
import { PLUGIN, type PluginOptions } from '../plugin/options';

const OPTIONS = { rootProject: false } satisfies PluginOptions;
const ENTRY = { plugin: PLUGIN, options: OPTIONS };

const nxJsonText = (tree: Tree): string => tree.read('nx.json', 'utf8')?.replace(/^\ufeff/, '') ?? '';
const pluginsIn = (tree: Tree): NxJsonConfiguration['plugins'] =>
  (parse(nxJsonText(tree)) as NxJsonConfiguration | undefined)?.plugins;

/** Edits the text, so that comments and layout stay. */
function setInNxJson(tree: Tree, path: JSONPath, value: unknown): void {
  const text = nxJsonText(tree);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent !== '\t', tabSize: indent.length };
  tree.write('nx.json', applyEdits(text, modify(text, path, value, { formattingOptions })));
}

/** Adds `rootProject: false` to each entry of the plugin that does not set it. Returns whether there is an entry. */
export function turnRootProjectOff(tree: Tree): boolean {
  const entries = [...(pluginsIn(tree) ?? []).entries()].filter(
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
  if (pluginsIn(tree)) setInNxJson(tree, ['plugins', -1], ENTRY);
  else setInNxJson(tree, ['plugins'], [ENTRY]);
}
