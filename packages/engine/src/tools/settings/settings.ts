import { join, resolve } from 'node:path';
import { type Tool, excluding, folderOf, inFolder, isInside, nameOf, toList } from '@nx-debt/core';
import { leadsOut, namesIn, pathFrom, readText } from '../../files';
import { type Source, pathsWhere } from '../../git/source';
import { foldersAbove } from '../../checkout/installed-packages';
import type { Overrides } from '../../checkout/tree';
import type { JobContext } from '../job';
import { describesTree, filesUsedBy } from './find-settings';

/** The files that say what a tool looks for. They are laid over every revision that it judges. */
export interface Settings extends Pick<Tool, 'manifestKeys' | 'readsTsconfigs' | 'baselines'> {
  /** The files that hold them. */
  files: string[];
  /** Those that are no regular files of the workspace: links, and those of a submodule or the rest of the repository. */
  outside: string[];
  /** Other files that they use. A revision keeps its own, and gets these if it has none. */
  needed?: string[];
  /** Whether the tool would take a file at this path for a config. */
  isConfig(this: void, path: string): boolean;
  /** Whether a config holds for its own folder alone, since the tool finds it by its name. */
  isFoundByName(this: void, path: string): boolean;
  /** One of the configs, and all that it imports or extends, also where git ignores that. */
  usedBy(this: void, config: string): string[];
}

export interface SettingsOf extends Pick<Tool, 'manifestKeys' | 'readsTsconfigs' | 'baselines'> {
  /** The program's name. */
  name: string;
  /** Whether it takes a file for a config by itself. */
  isConfig(this: void, path: string): boolean;
  /** The files and folders that its command line names as settings, from the root. */
  given: string[];
  /** The folder of the debt config, and the globs that it gives. */
  folder: string;
  globs?: string | string[];
  /** It may be a script of the team's, which may load the very code that it judges. */
  isCommand?: boolean;
}

export const pathsFrom = (root: string, folder: string, names: string[]): string[] =>
  names.map((name) => pathFrom(root, resolve(root, folder, name)));

/** Whether a path lies right in one of the folders above the workspace, where tools look for configs. */
export const isAbove = (context: JobContext, path: string): boolean =>
  foldersAbove(context).includes(folderOf(path));

export function findSettings(context: JobContext, tool: SettingsOf): Settings {
  const { folder, given, manifestKeys, readsTsconfigs, baselines } = tool;
  const { entries } = context.settingsFrom.source;
  const isListed = excluding(toList(tool.globs), folder);
  const isNamed = (path: string): boolean =>
    (isInside(folder, path) && isListed(path)) ||
    given.some((it) => it === path || (it !== folder && isInside(it, path)));
  const isConfig = (path: string): boolean => tool.isConfig(path) || isNamed(path);
  const isFoundByName = (path: string): boolean => !isNamed(path) && tool.isConfig(nameOf(path));
  const manifests = new Set<string>();
  const usedBy = filesUsedBy(context, tool.name, manifests);
  const others = context.settingsOthers;
  const configs = [
    ...pathsWhere(entries, isConfig),
    ...[...others.links.keys()].filter((path) => (leadsOut(path) ? isNamed(path) : isConfig(path))),
    ...[...others.files.keys()].filter(isNamed),
  ];
  const above = foldersAbove(context).flatMap((it) =>
    namesIn(join(context.root, it))
      .filter(tool.isConfig)
      .map((name) => inFolder(it, name)),
  );
  const used = [...new Set([...configs, ...above].flatMap(usedBy))].filter(
    (path) => isConfig(path) || manifests.has(path) || !describesTree(path),
  );
  const files = used.filter((path) => entries.has(path));
  const settings = {
    files,
    outside: used.filter(
      (path) => others.links.has(path) || others.files.has(path) || isAbove(context, path),
    ),
    isConfig,
    isFoundByName,
    usedBy,
    manifestKeys,
    readsTsconfigs,
    baselines,
  };
  if (!tool.isCommand) return settings;
  const targets = configs.flatMap((config) => usedBy(config).find((it) => !others.links.has(it)) ?? []);
  // Only the scripts beside it are surely part of it.
  const homes = targets.map(folderOf).filter((it) => it !== folder && it !== '');
  const isPart = (path: string): boolean =>
    isConfig(path) ||
    targets.includes(path) ||
    (/\.[cm]?[jt]s$/.test(path) && homes.some((it) => isInside(it, path)));
  return { ...settings, files: files.filter(isPart), needed: files };
}

/** The first thing in a tool's settings that may read any file. */
export function unknownInSettings(
  { settingsFrom }: JobContext,
  { files, usedBy }: Settings,
  pattern?: RegExp,
): string | undefined {
  for (const path of pattern ? new Set(files.flatMap(usedBy)) : []) {
    const word = pattern?.exec(readText(join(settingsFrom.folder, path)) ?? '')?.[0];
    if (word) return `${path} uses ${word}`;
  }
  return undefined;
}

/** Takes out the files through which a tool hides its old findings. */
export function withoutSuppressions(
  { root }: JobContext,
  source: Source,
  folder: string,
  name?: RegExp,
): Overrides {
  // One that git ignores is in no listing.
  const paths = name
    ? [...source.entries.keys(), ...namesIn(join(root, folder)).map((it) => inFolder(folder, it))]
    : [];
  return new Map(paths.filter((path) => name?.test(nameOf(path))).map((path) => [path, undefined]));
}
