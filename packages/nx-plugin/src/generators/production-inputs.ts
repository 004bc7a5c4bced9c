import type { Tree } from '@nx/devkit';
import { readNxJson, setInNxJson } from './nx-json';

const NO_DEBT_CONFIG = '!{projectRoot}/debt.config.*';

/** A debt rule changes no build. Nx's own generators keep a project's lint config out of `production` too. */
export function keepConfigsOutOfProduction(tree: Tree): void {
  const production = readNxJson(tree).namedInputs?.production;
  if (production && !production.includes(NO_DEBT_CONFIG))
    setInNxJson(tree, ['namedInputs', 'production', -1], NO_DEBT_CONFIG);
}
