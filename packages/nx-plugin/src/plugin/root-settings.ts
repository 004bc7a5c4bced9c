import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { TOOLS, hashText } from '@nx-debt/core';
import { readText } from '@nx-debt/engine';

/**
 * A hash of the tools' settings at the workspace root, so that Nx scans again when they change. As inputs, they would make
 * every project affected for other targets too. A setting that this misses costs only time: `debt` runs what a shard lacks.
 */
export function hashRootSettings(root: string): string {
  const isSetting = (name: string): boolean =>
    /^(package|nx)\.json$/.test(name) || Object.values(TOOLS).some(({ settings }) => settings.test(name));
  const names = readdirSync(root).filter(isSetting).sort();
  return hashText(names.map((name) => `${name}\0${readText(join(root, name))}`).join('\0'));
}
