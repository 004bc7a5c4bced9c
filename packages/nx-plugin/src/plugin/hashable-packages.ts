import { join } from 'node:path';
import { readText } from '@nx-debt/engine';
import type { NxJsonConfiguration } from '@nx/devkit';
import { rootPackage } from './root-package';

const LOCKFILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];
const FROM_REGISTRY = /^[\^~>=]*\d|^(latest|\*)$/;

/** Nx fails a task whose `externalDependencies` name a package that it did not find in the lockfile. */
export function hashablePackages(root: string, nxJson: NxJsonConfiguration): (name: string) => boolean {
  const settings = nxJson.pluginsConfig?.['@nx/js'] as { analyzeLockfile?: boolean } | undefined;
  const { dependencies, devDependencies } = settings?.analyzeLockfile === false ? {} : rootPackage(root);
  const versions = { ...dependencies, ...devDependencies };
  const known = new Map<string, boolean>();
  let lockfile: string | undefined;
  return (name) => {
    if (!known.has(name) && FROM_REGISTRY.test(versions[name] ?? '')) {
      lockfile ??=
        LOCKFILES.map((file) => readText(join(root, file))).find((text) => text !== undefined) ?? '';
      known.set(
        name,
        [`node_modules/${name}"`, `${name}@`].some((mention) => lockfile?.includes(mention)),
      );
    }
    return known.get(name) ?? false;
  };
}
