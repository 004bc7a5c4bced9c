import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Report, isInside, messageOf } from '@nx-debt/core';
import type { Source } from '../../source/source';
import type { Findings, Job, RuleSource, Today } from '../rule-source';
import { commandProgram } from './command-program';
import { locateFindings } from './locate-findings';
import { namedProgram } from './named-program';
import { withNxGraph } from './nx-graph';
import type { Program } from './program';
import { type Command, type Ended, runCommand, toolError } from './run-command';
import { scoreFindings } from './score-findings';
import { toolEnv } from './tool-env';
import { type ToolGroup, groupByTool } from './tool-groups';
import { watchInputs } from './watch-inputs';
import { ownCopies, settingsOf, toolOverrides } from './tool-tree';

/** A shell exits with this or more for a program that it could not start, or that was killed. */
const NOT_RUN = 126;

/** An exit code of 1 may mean findings or a broken config, so only a report counts. */
async function readReport(program: Program, command: Command, ended: Ended): Promise<Report> {
  try {
    if (ended.code >= NOT_RUN) throw new Error(`it exited with ${ended.code}`);
    const report = await program.read(ended);
    if (ended.code !== 0 && report.findings.length === 0)
      throw new Error(`it exited with ${ended.code}, and reported no finding`);
    return report;
  } catch (error) {
    throw toolError(command, messageOf(error).replace(/\.$/, ''), ended);
  }
}

function jobOf(today: Today, group: ToolGroup): Job {
  const { root, signal } = today;
  const { tool, folder, timeoutMs, key } = group;
  const home = join(root, folder);
  const program = tool.name
    ? namedProgram(tool.name as never, tool.args ?? [], home)
    : commandProgram(tool, home);
  const settings = settingsOf(today, group, program);
  const copiesIn = (source: Source): Map<string, string> =>
    tool.name && !program.judgesUse ? ownCopies(today, source, settings) : new Map();

  async function run(source: Source, checkout: string, env: NodeJS.ProcessEnv = {}): Promise<Findings> {
    const [cwd, isTemporary] = [join(checkout, folder), checkout !== root];
    const where = isTemporary && !source.isWorkTree ? ' in a temporary copy of another revision' : '';
    const command = {
      ...program,
      where,
      cwd,
      env: { ...toolEnv(cwd, isTemporary), ...env },
      timeoutMs,
      signal,
    };
    const ended = await runCommand(command);
    const isHashed = watchInputs(today.files);
    const { findings, columns } = await readReport(program, command, ended);
    const isUntracked = typeof tool.format === 'function' && !isHashed();

    // Some tools spell paths from the folder that they were told to scan.
    const scanned = program.line
      .slice(1)
      .map((arg) => resolve(cwd, arg))
      .filter((it) => existsSync(it) && statSync(it).isDirectory());
    const copies = copiesIn(source);
    const has = (path: string): boolean => source.entries.has(path) || copies.has(path);
    const { byPath, lost } = locateFindings({ has, checkout, bases: [cwd, ...scanned, checkout] }, findings);
    if (lost && byPath.size === 0) throw toolError(command, `it reported ${lost}`, ended);
    for (const [copy, real] of copies) {
      byPath.set(real, byPath.get(copy)?.filter(({ isFatal }) => !isFatal) ?? []);
      byPath.delete(copy);
    }
    const found = await scoreFindings(today, group, { name: program.name, source, byPath, columns });
    if (lost) found.warnings.push(`${program.name} reported ${lost}.`);
    return { ...found, isUntracked };
  }

  return {
    settings: settings.files,
    dependsOn: key && `${key} ${program.version}`,
    overrides: (source) =>
      toolOverrides(today, source, {
        folder,
        settings,
        suppressions: program.suppressions,
        copies: copiesIn(source),
      }),
    async run({ source, checkOut }) {
      if (![...source.entries.keys()].some((path) => isInside(folder, path)))
        return { matches: [], warnings: [] };
      const checkout = await checkOut();
      return program.readsNxGraph
        ? withNxGraph(today, checkout, (env) => run(source, checkout, env))
        : run(source, checkout);
    },
  };
}

/** `toolRules`: the findings of a named tool, or of any command. */
export const tools: RuleSource = {
  jobs: (rules, today) => groupByTool(rules, today).map((group) => jobOf(today, group)),
};
