import { join } from 'node:path';
import { type Scope, byText, createScope, folderOf, groupBy, inFolder, isConfigPath } from '@nx-debt/core';
import { chooseConfig } from './find-root';
import { type LayerContext, type LoadedLayer, loadLayer } from './load-layer';

/** The config of each subfolder that has one, with a folder after those above it. */
export function subConfigs(paths: Iterable<string>): Map<string, string> {
  const configs: string[] = [];
  for (const path of paths) if (isConfigPath(path) && path.includes('/')) configs.push(path);
  const folders = [...groupBy(configs, folderOf)].sort(([a], [b]) => byText(a, b));
  return new Map(folders.map(([folder, inside]) => [folder, chooseConfig(inside) as string]));
}

/** A config in an excluded folder, such as a test fixture, is not the team's and is never run. */
export function isLeftOut(scope: Scope, folder: string): boolean {
  return scope.excludes(inFolder(folder, 'any')) && scope.excludes(inFolder(folder, 'any/any.any'));
}

/** Loads the configs of subfolders on top of the root's. */
export async function loadLayers(
  context: LayerContext,
  root: LoadedLayer,
  paths: Iterable<string>,
): Promise<LoadedLayer[]> {
  const layers = [root];
  const scopes = new Map([['', createScope(root)]]);
  const scopeOf = (folder: string): Scope => scopes.get(folder) ?? scopeOf(folderOf(folder));
  for (const [folder, path] of subConfigs(paths)) {
    const parent = scopeOf(folder);
    if (isLeftOut(parent, folder) || root.parts.some(({ file }) => file === path)) continue;
    const layer = await loadLayer(context, folder, join(context.root, path));
    layers.push(layer);
    scopes.set(folder, createScope(layer, parent));
  }
  return layers;
}
