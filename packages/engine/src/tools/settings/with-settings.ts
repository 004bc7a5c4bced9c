import { folderOf, isInside, nameOf } from '@nx-debt/core';
import { leadsOut } from '../../files';
import { isTsconfig } from '../../projects/reach/layout';
import type { Job, JobContext, Setting } from '../job';
import { isGitIgnore, laySettings } from './lay-settings';
import { type Settings, isAbove, withoutSuppressions } from './settings';
import { layTsconfigs, tsconfigSetting } from './tsconfig-settings';

function settingAt(settings: Settings, path: string): Setting | undefined {
  const folder = folderOf(path);
  const usesItFromOutside = (other: string): boolean =>
    !isInside(folder, other) && settings.usedBy(other).includes(path);
  const isUsedFromOutside = (): boolean =>
    [...settings.files.filter(settings.isConfig), ...settings.mixed].some(usesItFromOutside);
  if (isGitIgnore(path)) return { folder };
  if (settings.isConfig(path) && settings.isFoundByName(path) && !isUsedFromOutside()) return { folder };
  if (settings.isConfig(path) || settings.files.includes(path)) return { folder: '' };
  const mixed = settings.mixedAt(path);
  if (mixed) return { folder: isUsedFromOutside() ? '' : folder, partOf: mixed.partOf };
  return settings.readsTsconfigs && nameOf(path) !== 'package.json'
    ? tsconfigSetting(path, isTsconfig)
    : undefined;
}

/** Has a job judge every revision by the same settings, and without the tool's suppression file. */
export function withSettings(
  context: JobContext,
  job: Job,
  { settings, folder, suppressions }: { settings: Settings; folder: string; suppressions?: RegExp },
): Job {
  const warnings = settings.files
    .filter((path) => settings.baselines?.test(nameOf(path)))
    .map(
      (path) =>
        `${path} switches rules off for files with old findings, so new ones there are missed. Take it out of the config.`,
    );
  return {
    ...job,
    settings: settings.files,
    settingAt: (path) => settingAt(settings, path),
    otherSettingAt(path, isLink) {
      const isFound = isAbove(context, path) || (isLink && !leadsOut(path));
      return settings.outside.includes(path) || (isFound && settings.isOtherConfig(path))
        ? { folder: '' }
        : undefined;
    },
    overrides: async (source) =>
      new Map([
        ...(settings.readsTsconfigs ? await layTsconfigs(context, source, isTsconfig) : []),
        ...(await laySettings(context, source, settings)),
        ...withoutSuppressions(context, source, folder, suppressions),
      ]),
    async score(tree, results) {
      const found = await job.score(tree, results);
      return { ...found, warnings: [...found.warnings, ...warnings] };
    },
  };
}
