import { existsSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { findRoot, pathFrom } from '@nx-debt/engine';

/** The root of the workspace that a folder is in. Undefined if no config can hold there. */
export function rootAt(folder: string, config?: string): string | undefined {
  if (!existsSync(folder)) return dirname(folder) === folder ? undefined : rootAt(dirname(folder), config);
  try {
    const found = findRoot({ cwd: folder, config });
    return found.isNx || found.config ? found.root : undefined;
  } catch {
    // There are two configs, or the named one is missing. An analyzer at the top of the trouble will say so.
    return config === undefined && dirname(folder) !== folder ? (rootAt(dirname(folder)) ?? folder) : folder;
  }
}

/** A config is code, so none is run for a file outside the editor's folders, or in an installed package. */
export function rootOf(file: string, folders: string[], config?: string): string | undefined {
  const home = folders.find((folder) => {
    const path = pathFrom(folder, file);
    return !isAbsolute(path) && !/^\.\.\/|(^|\/)node_modules\//.test(path);
  });
  return home && rootAt(config === undefined ? dirname(file) : home, config);
}
