import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isInside } from '@nx-debt/core';
import { pathFrom } from '../../files';
import type { Source } from '../../source/source';
import type { Findings, Job, RuleSource, Today } from '../rule-source';
import { commandProgram } from './command-program';
import { variablesIn } from './find-settings';
import { locateFindings } from './locate-findings';
import { namedProgram } from './named-program';
import { withNxGraph } from './nx-graph';
import { runCommand, toolError } from './run-command';
import { lineForRevision, readReport } from './run-program';
import { scoreFindings } from './score-findings';
import { secondLookWith, todaysSettings } from './todays-settings';
import { toolEnv } from './tool-env';
import { type ToolGroup, groupByTool } from './tool-groups';
import { settingsOf, withoutSuppressions } from './tool-tree';
import { watchInputs } from './watch-inputs';

function jobOf(today: Today, group: ToolGroup): Job {
  const { root, signal } = today;
  const { tool, folder, timeoutMs, key } = group;
  const home = join(root, folder);
  const program = tool.name
    ? namedProgram(tool.name as never, tool.args ?? [], home)
    : commandProgram(tool, home);
  const settings = settingsOf(today, group, program);

  async function run(source: Source, checkout: string, env: NodeJS.ProcessEnv = {}): Promise<Findings> {
    const [cwd, isTemporary] = [join(checkout, folder), checkout !== root];
    const where = isTemporary && !source.isWorkTree ? ' in a temporary copy of another revision' : '';
    const line = source.isWorkTree ? program.line : lineForRevision(program, home, cwd);
    if (!line) return { matches: [], warnings: [] };
    const command = {
      ...program,
      line,
      where,
      cwd,
      env: { ...toolEnv(cwd, isTemporary), ...env },
      timeoutMs,
      signal,
    };
    const ended = await runCommand(command);
    const isHashed = watchInputs(today.files);
    const { findings, columns, files, trouble } = await readReport(program, command, ended);
    const isUncacheable = typeof tool.format === 'function' && !isHashed();

    // Some tools spell paths from the folder that they were told to scan.
    const scanned = program.line
      .slice(1)
      .map((arg) => resolve(cwd, arg))
      .filter((it) => existsSync(it) && statSync(it).isDirectory());
    const has = (path: string): boolean => source.entries.has(path);
    const { byPath, lost } = locateFindings({ has, checkout, bases: [cwd, ...scanned, checkout] }, findings);
    if (lost && byPath.size === 0) throw toolError(command, `it reported ${lost}`, ended);
    const found = await scoreFindings(today, group, {
      name: program.name,
      source,
      byPath,
      columns,
      files: files?.map((file) => pathFrom(checkout, file)),
    });
    if (trouble)
      found.warnings.push(`${program.name} met an error, so its findings may be wrong: ${trouble}`);
    if (lost) found.warnings.push(`${program.name} reported ${lost}.`);
    return { ...found, isUncacheable };
  }

  const own: Job = {
    dependsOn: key && `${key} ${program.version} ${variablesIn(today, settings.files)}`,
    overrides: async (source) => withoutSuppressions(today, source, folder, program.suppressions),
    async run({ source, checkOut }) {
      if (![...source.entries.keys()].some((path) => isInside(folder, path)))
        return { matches: [], warnings: [] };
      const checkout = await checkOut();
      return program.readsNxGraph
        ? withNxGraph(today, checkout, (env) => run(source, checkout, env))
        : run(source, checkout);
    },
  };
  return {
    ...own,
    settings: settings.files,
    overrides: async (source) =>
      new Map([
        ...(await todaysSettings(today, source, settings)),
        ...((await own.overrides?.(source)) ?? []),
      ]),
    secondLook: secondLookWith(today, settings, own),
  };
}

/** `toolRules`: the findings of a named tool, or of any command. */
export const tools: RuleSource = {
  jobs: (rules, today) => groupByTool(rules, today).map((group) => jobOf(today, group)),
};
