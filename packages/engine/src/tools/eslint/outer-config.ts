import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { folderOf, isInside, nameOf } from '@nx-debt/core';
import { projectFilesOf, foldersFrom } from '../../projects/reach/project-files';
import type { Tree } from '../../checkout/tree';
import type { JobContext } from '../job';
import type { TreeSettings } from '../settings/settings-in-tree';
import { FLAT_CONFIGS } from './config-kind';
import type { LintSetup } from './lint-files';

/**
 * An example, a template or a fixture may have a config that was never meant to run here. So a folder that is neither
 * a project of the workspace nor installed by itself is left alone if the config above it ignores it, as `eslint .` does.
 */
export async function withOuterConfigs(
  context: JobContext,
  tree: Tree,
  configsIn: TreeSettings['configsIn'],
  home: string,
  setups: Map<string, LintSetup>,
): Promise<Map<string, LintSetup>> {
  const flatIn = (folder: string): string | undefined =>
    configsIn.get(folder)?.find((path) => FLAT_CONFIGS.includes(nameOf(path)));
  const configIn = (folder: string): string | undefined =>
    flatIn(folder) ?? configsIn.get(folder)?.find((path) => nameOf(path) !== '.eslintignore');
  const nested = [...configsIn.keys()].filter((it) => it !== home && isInside(home, it) && configIn(it));
  if (nested.length === 0) return setups;
  // Nx takes a package for a project only if the package manager's workspaces list it.
  const members = new Set((await projectFilesOf({ ...context, isNx: true }, tree)).folders.values());
  const guests = new Set(
    nested.filter((it) => !members.has(it) && !existsSync(join(context.root, it, 'node_modules'))),
  );
  if (guests.size === 0) return setups;
  const known = new Map<string, LintSetup>();
  const withOuter = (path: string, setup: LintSetup): LintSetup => {
    const folders = foldersFrom(folderOf(path)).filter(configIn);
    const index = folders.findIndex((it) => !guests.has(it));
    const [guest, host] = [folders[index - 1], folders[index]];
    if (guest === undefined || host === undefined || setup.isByName || setup.config) return setup;
    // Below the folder in which it starts, ESLint itself applies an eslintrc's patterns.
    if (!flatIn(guest) && !isInside(guest, `${setup.cwd}/`)) return setup;
    const from = (it: string): string => posix.relative(`/${setup.cwd}`, `/${it}`);
    const outer = { config: from(configIn(host) as string), isFlat: !!flatIn(host), folder: from(guest) };
    const key = JSON.stringify([setup, outer]);
    if (!known.has(key)) known.set(key, { ...setup, outer });
    return known.get(key) as LintSetup;
  };
  return new Map([...setups].map(([path, setup]) => [path, withOuter(path, setup)]));
}
