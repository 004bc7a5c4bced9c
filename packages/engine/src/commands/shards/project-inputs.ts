import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Reach,
  type Scope,
  createScope,
  hashText,
  isInside,
  loadHasher,
  reachOfRule,
} from '@nx-debt/core';
import { Cache } from '../../cache';
import { ConfigFiles, type Inputs } from '../../config/config-files';
import { findRoot } from '../../config/find-root';
import { type LayerContext, layerInputs, loadLayer } from '../../config/load-layer';
import { isLeftOut, subConfigs } from '../../config/load-layers';
import { ModuleLoader } from '../../config/module-loader';
import { isFile, pathFrom } from '../../files';
import { findRepository } from '../../git/repository';
import { gitFields } from '../../git/stream-git';
import { listPaths } from '../../git/work-tree';

/** What the config of one folder is made from. Paths are from the workspace root. */
export interface ConfigInputs extends Pick<Inputs, 'files' | 'packages' | 'env' | 'hash'> {
  folder: string;
  globs: string[];
  /** The reach of each tool that its rules run in a project's own task. */
  reaches: Reach[];
}

/** Git finds the debt configs much faster than it lists all files. */
async function listConfigs(root: string): Promise<string[]> {
  const repository = findRepository(root);
  const names = ['*debt*.config.*'];
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...names];
  const listed = repository ? await gitFields(repository, args).catch(() => []) : [];
  return listed.length > 0
    ? [...new Set(listed)].filter((path) => isFile(join(root, path)))
    : listPaths(root);
}

/**
 * The inputs of every config, for Nx's hasher.
 * A broken config must not break Nx's project graph, so it gives the inputs met so far; the scan reports it.
 */
export async function readConfigInputs(workspaceRoot: string): Promise<ConfigInputs[]> {
  // Configs and their imports are known by their real paths.
  const root = realpathSync.native(workspaceRoot);
  const [paths] = await Promise.all([listConfigs(root), loadHasher()]);
  const cache = new Cache(root, hashText(NX_DEBT_BUILD));
  const files = new ConfigFiles(root, cache);
  const context: LayerContext = { root, files, loader: new ModuleLoader(files) };
  const labels = (absolute: string[]): string[] => absolute.map((file) => pathFrom(root, file));
  const scopes: Scope[] = [];
  const found: ConfigInputs[] = [];

  const add = async (folder: string, config: string | undefined): Promise<void> => {
    const parent = scopes.findLast((scope) => isInside(scope.folder, folder));
    if (parent && isLeftOut(parent, folder)) return;
    let inputs: Inputs;
    let globs: string[] = [];
    let reaches: Reach[] = [];
    try {
      const layer = await loadLayer(context, folder, config);
      const scope = createScope(layer, parent);
      scopes.push(scope);
      inputs = layerInputs(scope, files);
      globs = layer.globs;
      reaches = [...scope.rules.values()]
        .flatMap((rule) => reachOfRule(rule) ?? [])
        .filter((it) => it !== 'workspace');
    } catch {
      inputs = files.inputsOf(config ? [config] : []);
    }
    found.push({ ...inputs, folder, reaches, files: labels(inputs.files), globs: labels(globs) });
  };
  try {
    await add('', findRoot({ cwd: root }, true).config);
    for (const [folder, path] of subConfigs(paths)) await add(folder, join(root, path));
    cache.save();
  } catch {
    // Two configs in one folder, or a cache that cannot be written: the scan says so.
  }
  return found;
}
