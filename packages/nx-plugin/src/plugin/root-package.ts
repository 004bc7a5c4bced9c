import { join } from 'node:path';
import { readText } from '@nx-debt/engine';

interface RootPackage {
  nx?: object;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The workspace's package.json. Nx itself reports one that is broken. */
export function rootPackage(root: string): RootPackage {
  try {
    return { ...(JSON.parse(readText(join(root, 'package.json')) ?? '') as RootPackage) };
  } catch {
    return {};
  }
}
