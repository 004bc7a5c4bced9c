import type { ReportOptions } from '@nx-debt/cli';
import { DebtError } from '@nx-debt/core';
import type { PostTasksExecutionContext } from '@nx/devkit';
import { type NxCommand, asksForWorkspace } from '../nx-command';
import { askForGraph, isInDaemon, nxVersion } from '../run/ask-nx';
import { coverageOf, hasDebtTarget } from '../run/coverage';
import { type Judgement, failureText, judge, printsFindings, publish } from '../run/judge';
import { decidingVariables, readOptionSchemas, workspaceOptions } from '../run/options';
import { asFailure } from '../run/print-out';
import type { Note } from '../run/run-info';

/** The daemon of Nx 22 takes each command's variables but never unsets one, so a hook cannot tell whose they are. */
function assertOwnSides(root: string, options: ReportOptions, command: NxCommand): void {
  if (!isInDaemon() || !nxVersion(root).startsWith('22.')) return;
  const names = decidingVariables(options, command);
  if (names.length === 0) return;
  const variables = names.map((name) => `${name}=${process.env[name]}`).join(' and ');
  const flags = names.map((name) => (name === 'NX_HEAD' ? '--head' : '--base')).join(' and ');
  throw new DebtError(
    `Cannot tell which change to judge: under the daemon of Nx 22, ${variables} may be left from an earlier command. Pass ${flags}, or set NX_DAEMON=false.`,
  );
}

/** Does what the `debt` executor would have done. `projects` are those for which Nx had a task of that name. */
export async function judgeWithoutTask(
  { workspaceRoot: root, nxJsonConfiguration }: PostTasksExecutionContext,
  command: NxCommand,
  projects: string[],
): Promise<Note> {
  const isWhole = asksForWorkspace(command);
  // Nx shows its hooks no graph, and only the graph has the projects that other plugins infer.
  const graph = askForGraph(root);
  if (!isWhole && !projects.some((name) => hasDebtTarget(graph, name))) return {};
  const coverage = coverageOf({ root, graph, command, tasks: new Set(projects), isWhole });
  const options = workspaceOptions(nxJsonConfiguration, command, readOptionSchemas());
  assertOwnSides(root, options, command);

  const judgement = (await judge({ root, command, coverage }, options)) as Judgement;
  const print = await publish(judgement);
  if (judgement.result.gate.failures.length === 0) return { print };
  if (printsFindings(options)) return { error: asFailure(print) };
  const stdout = (await failureText(judgement, () => true, false)) ?? '';
  return { print, error: asFailure({ stdout, stderr: '' }) };
}
