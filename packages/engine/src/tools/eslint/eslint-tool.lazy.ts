import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebtError, TOOLS, eslintFindings, eslintOperands, folderOf, isInside } from '@nx-debt/core';
import type { Job, JobContext, ToolGroup } from '../job';
import { configArguments, showLine } from '../programs/program';
import { scoreFindings } from '../programs/score-findings';
import { coveredFiles } from '../programs/tool-groups';
import { findSettings, pathsFrom } from '../settings/settings';
import { eslintJob } from './eslint-job';
import { configFolders, findSetups, lintFolderOf } from './find-setups';

/** The values of these are spelt from the folder of the debt config, so ESLint must start there. */
const TAKES_PATH = /^(-c|--(config|ignore-(path|pattern)|rulesdir|resolve-plugins-relative-to))(=|$)/;

function namedConfig(args: string[]): string | undefined {
  const index = args.findLastIndex((arg) => /^(-c|--config)(=|$)/.test(arg));
  return index === -1 ? undefined : (args[index]?.split(/=(.*)/s)[1] ?? args[index + 1]);
}

/** `tool: 'eslint'`. */
export function eslintToolJob(context: JobContext, group: ToolGroup): Job {
  const { root, settingsFrom } = context;
  const { tool, folder } = group;
  const { args = [] } = tool;
  const cannotRun = (why: string): DebtError =>
    new DebtError(`\`${showLine(['eslint', ...args])}\` cannot run: ${why}.`);
  const operands = eslintOperands(args);
  const missing = operands.find(
    (it) => !/[*?{[(]/.test(it) && !existsSync(resolve(settingsFrom.folder, folder, it)),
  );
  if (missing !== undefined) throw cannotRun(`there is no file or folder ${missing}`);
  const file = namedConfig(args);
  const config = file === undefined ? undefined : { file, isAlone: false };
  const startsAtHome =
    operands.length > 0 ||
    args.some((arg) => TAKES_PATH.test(arg) || /^--no-(config-lookup|eslintrc)$/.test(arg));
  const unread = new Set<string>();

  return eslintJob(context, {
    ...group,
    settings: findSettings(context, {
      ...TOOLS.eslint,
      name: 'eslint',
      isConfig: (path) => TOOLS.eslint.settings.test(path),
      given: pathsFrom(root, folder, configArguments(args)),
      folder,
      globs: tool.settings,
    }),
    isCached: group.key !== undefined,
    reach: tool.reach,
    setups(tree, configsIn, { projectOf }) {
      const configs = configFolders(context, configsIn);
      const files = coveredFiles(context, group, tree.source);
      const ownFolder = (it: string): string | undefined => lintFolderOf(context, tree, configs, folder, it);
      // With no config at all, ESLint is left to say so.
      const hasNone = files.every((path) => ownFolder(folderOf(path)) === undefined);
      const setups = findSetups(
        context,
        files,
        configs,
        (it) => {
          const cwd = startsAtHome || hasNone ? folder : ownFolder(it);
          const project = projectOf(`${it}/`);
          return cwd === undefined
            ? undefined
            : { cwd, args, config, isByName: false, project: isInside(cwd, project) ? project : cwd };
        },
        () => cannotRun('eslint is not installed. Run `npm install --save-dev eslint`'),
      );
      const looksUpByFile =
        config !== undefined || args.some((arg) => arg.includes('config_lookup_from_file'));
      for (const [path, { eslint }] of startsAtHome && !looksUpByFile ? setups : []) {
        const own = ownFolder(folderOf(path));
        if (own !== undefined && own !== folder && configs.hasFlat(own) && parseInt(eslint.version) < 10)
          unread.add(own);
      }
      return setups;
    },
    async score(tree, results) {
      const isCounted = ({ severity }: { severity: number }): boolean =>
        severity > 1 || !args.includes('--quiet');
      const findings = [...results].flatMap(([path, { messages }]) =>
        eslintFindings(path, messages.filter(isCounted)),
      );
      const report = {
        name: 'eslint',
        findings,
        files: [...results.keys()],
      };
      const found = await scoreFindings(context, group, tree, report);
      const [first] = unread;
      if (first !== undefined)
        found.warnings.push(
          `ESLint does not read the configs of projects such as ${first}, since its "args" name paths. Leave those out, and choose files with the rule's "include".`,
        );
      return found;
    },
  });
}
