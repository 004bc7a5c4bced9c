import { DebtError } from '@nx-debt/core';
import type { Tree } from '@nx/devkit';
import { PLUGIN, isRegistered } from '../plugin/registration';
import { assertSupportedNx } from '../run/ask-nx';
import { readNxJson, setInNxJson } from './nx-json';

export function registerPlugin(tree: Tree): void {
  if (!tree.exists('nx.json'))
    throw new DebtError('There is no nx.json. Run `nx init` first, or use `nx-debt init` without Nx.');
  assertSupportedNx(tree.root);
  const nxJson = readNxJson(tree);
  if (isRegistered(nxJson)) return;
  if (nxJson.plugins) setInNxJson(tree, ['plugins', -1], PLUGIN);
  else setInNxJson(tree, ['plugins'], [PLUGIN]);
}
