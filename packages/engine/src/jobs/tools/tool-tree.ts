import { join, resolve } from 'node:path';
import { excluding, folderOf, inFolder, isInside, nameOf, toList } from '@nx-debt/core';
import { pathFrom } from '../../files';
import type { Source } from '../../source/source';
import { namesIn } from '../../tree/surroundings';
import type { Overrides } from '../../tree/tree';
import type { Today } from '../rule-source';
import { findSettings } from './find-settings';
import type { Program } from './program';
import type { Settings } from './todays-settings';
import type { ToolGroup } from './tool-groups';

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
  return { ...program, files: used.filter(isPart), needed: used, isConfig };
}

/** Takes out the files through which a tool hides its old findings. */
export function withoutSuppressions(
  { root }: Today,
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
