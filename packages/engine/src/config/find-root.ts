import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CONFIG_NAMES, DebtError, nameOf } from '@nx-debt/core';
import { foldersUp, isFile } from '../files';
import { findTop } from '../git/repository';

export interface Root {
  /** Both without links, so that paths from one to the other are plain. */
  root: string;
  cwd: string;
  isNx: boolean;
  /** The absolute path of the root config, if there is one. */
  config?: string;
}

const configsIn = (folder: string): string[] => CONFIG_NAMES.filter((name) => isFile(join(folder, name)));

/** Of the configs in one folder, the one that counts. A `debt.config` may stand beside the debt-collector config that it extends. */
export function chooseConfig(paths: string[]): string | undefined {
  const own = paths.filter((path) => nameOf(path).startsWith('debt.config.'));
  const candidates = own.length > 0 ? own : paths;
  if (candidates.length > 1) {
    throw new DebtError(
      `${candidates.join(' and ')} are in one folder. Keep one, or rename the other and list it under "extends".`,
    );
  }
  return candidates[0];
}

export function findRoot(options: { cwd?: string; config?: string }, rootIsCwd = false): Root {
  const given = resolve(options.cwd ?? '.');
  if (!existsSync(given)) throw new DebtError(`There is no folder ${given}.`);
  const cwd = realpathSync.native(given);
  const above = foldersUp(cwd);
  const top = findTop(cwd);
  const folders = rootIsCwd ? [cwd] : top === undefined ? above : above.slice(0, above.indexOf(top) + 1);
  const nxRoot = folders.find((folder) => isFile(join(folder, 'nx.json')));
  const isNx = nxRoot !== undefined;

  if (options.config !== undefined) {
    const config = resolve(cwd, options.config);
    if (!isFile(config)) throw new DebtError(`There is no config file ${options.config}.`);
    return { root: nxRoot ?? cwd, cwd, isNx, config: realpathSync.native(config) };
  }
  const root = nxRoot ?? folders.findLast((folder) => configsIn(folder).length > 0) ?? cwd;
  const name = chooseConfig(configsIn(root));
  return { root, cwd, isNx, config: name && join(root, name) };
}
