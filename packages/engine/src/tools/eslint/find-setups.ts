import { join } from 'node:path';
import { folderOf, inFolder, isInside, nameOf } from '@nx-debt/core';
import { foldersUp, namesIn } from '../../files';
import { foldersFrom } from '../../projects/reach/project-files';
import type { Tree } from '../../checkout/tree';
import type { JobContext } from '../job';
import type { TreeSettings } from '../settings/settings-in-tree';
import { type Installed, findInstalled } from '../programs/installed';
import { FLAT_CONFIGS } from './config-kind';
import type { LintSetup } from './lint-files';

/** Which folders of a tree have a config. */
export interface ConfigFolders {
  hasFlat(this: void, folder: string): boolean;
  hasEslintrc(this: void, folder: string): boolean;
  /** Whether there is one in a folder or above it, also above the workspace. */
  isConfigured(this: void, folder: string): boolean;
}

const isEslintrc = (name: string): boolean => name.startsWith('.eslintrc');

export function configFolders(
  { settingsFrom }: JobContext,
  configs: TreeSettings['configsIn'],
): ConfigFolders {
  const namesAt = (folder: string): string[] => configs.get(folder)?.map(nameOf) ?? [];
  const hasFlat = (folder: string): boolean => namesAt(folder).some((name) => FLAT_CONFIGS.includes(name));
  const hasEslintrc = (folder: string): boolean =>
    namesAt(folder).some((name) => isEslintrc(name) || name === 'package.json');
  let isAbove: boolean | undefined;
  // The root's may be one that git ignores.
  const hasOneAbove = (): boolean =>
    (isAbove ??= foldersUp(settingsFrom.folder).some((it) =>
      namesIn(it).some((name) => FLAT_CONFIGS.includes(name) || isEslintrc(name)),
    ));
  return {
    hasFlat,
    hasEslintrc,
    isConfigured: (folder) =>
      foldersFrom(folder).some((it) => hasFlat(it) || hasEslintrc(it)) || hasOneAbove(),
  };
}

/**
 * The folder in which a file's own lint starts: that of the nearest package or project with a config, or else `home`.
 * Before version 10, ESLint looks for a flat config only from there. Undefined for a file that no config is for.
 */
export function lintFolderOf(
  { isNx, settingsFrom }: JobContext,
  tree: Tree,
  configs: ConfigFolders,
  home: string,
  fileFolder: string,
): string | undefined {
  const below = foldersFrom(fileFolder).filter((it) => it !== home && isInside(home, it));
  const has = (folder: string, name: string): boolean => tree.files.has(inFolder(folder, name));
  // An eslintrc is found from any folder, but an .eslintignore only from its own.
  const lintsFromHome = !isNx && has(home, '.eslintignore') && configs.isConfigured(home);
  const hasConfig = (folder: string): boolean =>
    configs.hasFlat(folder) || (configs.hasEslintrc(folder) && !lintsFromHome);
  // Today's config holds in a revision in which its folder was no project yet.
  const isProject = (folder: string): boolean =>
    ['package.json', 'project.json'].some(
      (name) => has(folder, name) || settingsFrom.source.entries.has(inFolder(folder, name)),
    );
  const own = below.find((it) => hasConfig(it) && isProject(it));
  return own ?? (configs.isConfigured(home) ? home : below.findLast(hasConfig));
}

/**
 * Gives the files of each folder a setup, with the ESLint that is installed for that folder. Equal setups are one object.
 * `choose` gives undefined for a folder that is not linted.
 */
export function findSetups(
  { root }: JobContext,
  files: string[],
  configs: ConfigFolders,
  choose: (folder: string) => (Omit<LintSetup, 'eslint' | 'hasEslintrc'> & { project: string }) | undefined,
  notInstalled: () => Error,
): Map<string, LintSetup> {
  const chosen = new Map([...new Set(files.map(folderOf))].map((folder) => [folder, choose(folder)]));
  const projects = new Set([...chosen.values()].flatMap((it) => it?.project ?? []));
  const installed = new Map([...projects].map((it) => [it, findInstalled('eslint', join(root, it))]));
  // A project that has since been moved has no installation of its own any more.
  const any = [...installed.values()].find(Boolean);
  const known = new Map<string, LintSetup>();
  const setups = new Map<string, LintSetup>();
  for (const [folder, choice] of chosen) {
    if (!choice) continue;
    if (!any) throw notInstalled();
    const { project, ...rest } = choice;
    const hasEslintrc = foldersFrom(folder).some(configs.hasEslintrc);
    const setup = { ...rest, hasEslintrc, eslint: (installed.get(project) ?? any) as Installed };
    const key = JSON.stringify(setup);
    if (!known.has(key)) known.set(key, setup);
    setups.set(folder, known.get(key) as LintSetup);
  }
  return new Map(
    files.flatMap((path) =>
      setups.has(folderOf(path)) ? [[path, setups.get(folderOf(path)) as LintSetup]] : [],
    ),
  );
}
