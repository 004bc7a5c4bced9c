import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { DebtError } from '@nx-debt/core';
import { foldersUp, isFile } from '../../files';
import type { ConfigRequest } from './protocol';

export const FLAT_CONFIGS: string[] = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map(
  (it) => `eslint.config.${it}`,
);

/** A config under a name of its own is an eslintrc if it is data, or exports one object with eslintrc's keys. */
function isFlatConfig(file: string): boolean {
  if (/(^|[\\/])\.eslintrc[^\\/]*$|\.(json|ya?ml)$/.test(file)) return false;
  if (!/\.c?js$/.test(file) || /eslint\.config\.\w+$/.test(file)) return true;
  try {
    const config = createRequire(file)(file) as Record<string, unknown>;
    return (
      Array.isArray(config) || ['default', 'files', 'languageOptions', 'then'].some((key) => key in config)
    );
  } catch {
    return true;
  }
}

/** Whether ESLint is to read flat configs here. Each version from 8 to 9 can read both kinds, if it is told which. */
export function usesFlatConfig({ eslint: { version }, config, hasEslintrc }: ConfigRequest): boolean {
  const major = parseInt(version);
  const chosen = process.env.ESLINT_USE_FLAT_CONFIG;
  if (major < 10 && (chosen === 'true' || chosen === 'false')) return chosen === 'true';
  const isFlat = config
    ? isFlatConfig(resolve(config.file))
    : foldersUp(process.cwd()).some((folder) => FLAT_CONFIGS.some((name) => isFile(join(folder, name)))) ||
      (major >= 9 && !hasEslintrc);
  if (isFlat ? major >= 8 : major < 10) return isFlat;
  const problem = isFlat ? 'does not read flat configs' : 'reads only flat configs (eslint.config.js)';
  throw new DebtError(`ESLint ${version} ${problem}. Give it a config that it reads.`);
}
