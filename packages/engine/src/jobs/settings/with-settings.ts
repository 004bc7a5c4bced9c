import { folderOf, nameOf } from '@nx-debt/core';
import type { Job, JobContext } from '../job';
import { type Settings, withoutSuppressions } from './settings';
import { todaysSettings } from './todays-settings';

/**
 * Has a job judge every revision by today's settings, and without the tool's suppression file.
 *
 * Today's settings mislead about a base in two cases. They may name paths that the change has moved files to. And a settings
 * file may have findings of its own, which were found in today's text. The base's own settings are then asked too.
 */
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
  const own: Job = {
    ...job,
    tool: settings.tool,
    overrides: async (source) => withoutSuppressions(context, source, folder, suppressions),
  };
  return {
    ...own,
    async score(tree, results) {
      const found = await job.score(tree, results);
      return { ...found, warnings: [...found.warnings, ...warnings] };
    },
    settings: settings.files,
    asSetIn: async () => own,
    folderSetBy: (path) => (settings.isFoundByName(path) ? folderOf(path) : ''),
    overrides: async (source) =>
      new Map([
        ...(await todaysSettings(context, source, settings)),
        ...withoutSuppressions(context, source, folder, suppressions),
      ]),
    ownSettings(base, { differing, found }) {
      const paths = [...differing];
      const edited = paths.filter((path) => settings.files.includes(path) || settings.isConfig(path));
      const mayHaveKeys = settings.manifestKeys && paths.some((path) => nameOf(path) === 'package.json');
      const hasMoves = paths.some(
        (path) => base.entries.has(path) && !context.workTree.entries.has(path) && !edited.includes(path),
      );
      const ownFiles = found.matches.map(([path]) => path).filter((path) => edited.includes(path));
      const isNeeded = ownFiles.length > 0 || (hasMoves && (edited.length > 0 || mayHaveKeys));
      return isNeeded ? { job: own, ownFiles, hasMoves } : undefined;
    },
  };
}
