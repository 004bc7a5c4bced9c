import { join, resolve } from 'node:path';
import { type Tool, excluding, folderOf, inFolder, isInside, nameOf, toList } from '@nx-debt/core';
import { leadsOut, namesIn, pathFrom, readText } from '../../files';
import { type Source, pathsWhere } from '../../git/source';
import { foldersAbove } from '../../checkout/installed-packages';
import type { Overrides } from '../../checkout/tree';
import type { JobContext } from '../job';
import { describesTree, filesUsedBy } from './find-settings';
import { type MixedFile, isPythonManifest, mayBeMixed, mixedFiles } from './mixed-files';

/** The files that say what a tool looks for. They are laid over every revision that it judges. */
export interface Settings extends Pick<Tool, 'readsTsconfigs' | 'baselines'> {
  /** The files that hold them. */
  files: string[];
  /** Those that are no regular files of the workspace: links, and those of a submodule or the rest of the repository. */
  outside: string[];
  /** Other files that they use. A revision keeps its own, and gets these if it has none. */
  needed?: string[];
  isCommand?: boolean;
  /** Whether the tool would take a file at this path for a config. */
  isConfig(this: void, path: string): boolean;
  /** The same for a link, or a file above the workspace. Python's manifests count as a whole there. */
  isOtherConfig(this: void, path: string): boolean;
  /** Whether it is a setting only since the command line names it, as a script is. No other file takes its place. */
  isGiven(this: void, path: string): boolean;
  /** How a manifest at this path would hold some of them, unless it is a config as a whole. */
  mixedAt(this: void, path: string): MixedFile | undefined;
  /** The same, without what each package has of its own, such as its scripts. */
  configAt(this: void, path: string): MixedFile | undefined;
  /** The manifests that hold more of them than that. */
  mixed: string[];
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
  /** The names of its sections in Python's manifests. */
  sections?: string[];
  /** It may be a script of the team's, which may load the very code that it judges. */
  isCommand?: boolean;
}

export const pathsFrom = (root: string, folder: string, names: string[]): string[] =>
  names.map((name) => pathFrom(root, resolve(root, folder, name)));

/** Formatters obey it, so any command may. */
export const isEditorConfig = (path: string): boolean => nameOf(path) === '.editorconfig';

/** Whether a path lies right in one of the folders above the workspace, where tools look for configs. */
export const isAbove = (context: JobContext, path: string): boolean =>
  foldersAbove(context).includes(folderOf(path));

export function findSettings(context: JobContext, tool: SettingsOf): Settings {
  const { folder, given, readsTsconfigs, baselines, isCommand } = tool;
  const {
    source: { entries },
    folder: root,
  } = context.settingsFrom;
  const isListed = excluding(toList(tool.globs), folder);
  const isGiven = (path: string): boolean =>
    given.some((it) => it === path || (it !== folder && isInside(it, path)));
  const isNamed = (path: string): boolean => (isInside(folder, path) && isListed(path)) || isGiven(path);
  // A pyproject.toml that is laid as a whole needs its lockfile.
  const isConfig = (path: string): boolean =>
    tool.isConfig(path) ||
    isNamed(path) ||
    (path.endsWith('uv.lock') && isNamed(inFolder(folderOf(path), 'pyproject.toml')));
  const isOtherConfig = (path: string): boolean => isConfig(path) || (!!isCommand && isPythonManifest(path));
  const mixedWith = (onlyConfig: boolean): Settings['mixedAt'] => {
    const mixedAt = mixedFiles(tool, onlyConfig);
    return (path) => (isConfig(path) ? undefined : mixedAt(path));
  };
  const configAt = mixedWith(true);
  const textOf = (path: string): string => {
    const text = readText(join(root, path)) ?? '';
    return configAt(path)?.partOf(text) ?? text;
  };
  const mixed = pathsWhere(entries, mayBeMixed).filter((path) => configAt(path) && textOf(path));
  const isFoundByName = (path: string): boolean => !isNamed(path) && tool.isConfig(nameOf(path));
  const manifests = new Set<string>();
  const usedBy = filesUsedBy(context, tool.name, { manifests, textOf });
  const others = context.settingsOthers;
  const configs = [
    ...pathsWhere(entries, isConfig),
    ...[...others.links.keys()].filter((path) => (leadsOut(path) ? isNamed(path) : isOtherConfig(path))),
    ...[...others.files.keys()].filter(isNamed),
  ];
  const above = foldersAbove(context).flatMap((it) =>
    namesIn(join(context.root, it))
      .filter((name) => tool.isConfig(name) || (isCommand && isPythonManifest(name)))
      .map((name) => inFolder(it, name)),
  );
  const used = [...new Set([...configs, ...mixed, ...above].flatMap(usedBy))].filter(
    (path) =>
      isConfig(path) ||
      manifests.has(path) ||
      !(describesTree(path) || (entries.has(path) && configAt(path))),
  );
  const files = used.filter((path) => entries.has(path));
  const settings = {
    files,
    outside: used.filter(
      (path) => others.links.has(path) || others.files.has(path) || isAbove(context, path),
    ),
    isConfig,
    isOtherConfig,
    isGiven: (path: string) => isGiven(path) && !tool.isConfig(path) && !isPythonManifest(path),
    isFoundByName,
    usedBy,
    mixedAt: mixedWith(false),
    configAt,
    mixed,
    isCommand,
    readsTsconfigs,
    baselines,
  };
  if (!isCommand) return settings;
  const targets = configs.flatMap((config) => usedBy(config).find((it) => !others.links.has(it)) ?? []);
  const loadedBy = filesUsedBy(context, tool.name, { textOf, takesData: false });
  const ofConfigs = new Set([...configs.filter(tool.isConfig), ...mixed].flatMap(loadedBy));
  // Of what a script loads, only the scripts beside it are surely part of it.
  const homes = targets.map(folderOf).filter((it) => it !== folder && it !== '');
  const isPart = (path: string): boolean =>
    isConfig(path) ||
    targets.includes(path) ||
    ofConfigs.has(path) ||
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
