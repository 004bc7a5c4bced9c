import { join, resolve } from 'node:path';
import { excluding, folderOf, inFolder, isInside, nameOf, toList } from '@nx-debt/core';
import { pathFrom } from '../../files';
import type { Source } from '../../source/source';
import { namesIn } from '../../tree/surroundings';
import type { Overrides } from '../../tree/tree';
import type { Today } from '../rule-source';
import { findSettings } from './find-settings';
import type { Program } from './program';
import { type Settings, todaysSettings } from './todays-settings';
import type { ToolGroup } from './tool-groups';

const OWN_COPY = 'nx-debt-own.';

export function settingsOf(today: Today, { folder, tool }: ToolGroup, program: Program): Settings {
  const { root, workTree } = today;
  const isListed = excluding(toList(tool.settings), folder);
  const given = program.named.map((name) => pathFrom(root, resolve(root, folder, name)));
  const isConfig = (path: string): boolean =>
    program.isConfig(path) ||
    (isInside(folder, path) && isListed(path)) ||
    given.some((it) => it === path || (it !== folder && isInside(it, path)));
  const configs = [...workTree.entries.keys()].filter(isConfig);
  const used = findSettings(today, program.name, configs);
  if (tool.name) return { ...program, files: used, isConfig };
  // A script of the team's may load the very code that it judges. Only the scripts beside it are surely part of it.
  const homes = configs.map(folderOf).filter((it) => it !== folder && it !== '');
  const isPart = (path: string): boolean =>
    isConfig(path) || (/\.[cm]?[jt]s$/.test(path) && homes.some((it) => isInside(it, path)));
  return { files: used.filter(isPart), needed: used, isConfig };
}

/**
 * A settings file can have findings of its own, and today's version stands at its path.
 * So the revision's version lies beside it under another name. This maps each such name to the real one.
 */
export function ownCopies(
  { workTree, ruleset }: Today,
  source: Source,
  { files }: Settings,
): Map<string, string> {
  const differs = (path: string): boolean => {
    const [own, todays] = [source.entries.get(path), workTree.entries.get(path)];
    return own !== undefined && own !== todays && (!own.blob || own.blob !== todays?.blob);
  };
  const copied = files.filter((path) => ruleset.covers(path) && differs(path));
  return new Map(copied.map((path) => [inFolder(folderOf(path), OWN_COPY + nameOf(path)), path]));
}

/** A revision as a tool is to see it: with today's settings, and without the file that hides its old findings. */
export async function toolOverrides(
  today: Today,
  source: Source,
  {
    folder,
    settings,
    suppressions,
    copies,
  }: { folder: string; settings: Settings; suppressions?: RegExp; copies: Map<string, string> },
): Promise<Overrides> {
  const overrides = await todaysSettings(today, source, settings);
  for (const [path, real] of copies) {
    const { blob, bytes } = source.entries.get(real) ?? {};
    overrides.set(path, { path, blob, bytes });
  }
  // One that git ignores is in no listing.
  const beside = namesIn(join(today.root, folder)).map((name) => inFolder(folder, name));
  if (suppressions)
    for (const path of [...source.entries.keys(), ...beside])
      if (suppressions.test(nameOf(path))) overrides.set(path, undefined);
  return overrides;
}
