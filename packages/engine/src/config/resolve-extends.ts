import { dirname, resolve } from 'node:path';
import { CONFIG_NAMES, DebtError, byText } from '@nx-debt/core';
import type { ConfigFiles } from './config-files';
import { findFile, isRelative, resolveImport } from './resolve-import';

export const isGlob = (entry: string): boolean => /[*?{]|\[.*\]/.test(entry);

/** The files that an `extends` entry names: a file, a glob or a package. */
export async function resolveExtends(entry: string, from: string, files: ConfigFiles): Promise<string[]> {
  const fail = (problem: string): never => {
    throw new DebtError(`${files.label(from)}: extends: "${entry}" ${problem}`);
  };
  const local = findFile(resolve(dirname(from), entry), files.isFile);
  if (local !== undefined) return [local];
  if (isGlob(entry)) {
    const others = (await files.glob(entry, dirname(from)))
      .sort(byText)
      .map((path) => resolve(dirname(from), path))
      .filter((file) => file !== from);
    return others.length > 0 ? others : fail('matches no file. Globs are relative to the config.');
  }
  if (isRelative(entry)) return fail('is no file. Paths are relative to the config.');
  for (const specifier of [entry, ...CONFIG_NAMES.map((name) => `${entry}/${name}`)]) {
    const file = resolveImport(specifier, from, false, files.isFile);
    if (file !== undefined) return [file];
  }
  return fail('is neither a file nor an installed package. A preset is written "nx-debt:name".');
}
