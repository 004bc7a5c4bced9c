import type { PostTasksExecutionContext } from '@nx/devkit';
import { type NxCommand, asksForWorkspace } from '../nx-command';
import { askForGraph } from '../run/ask-nx';
import { coverageOf, hasDebtTarget } from '../run/coverage';
import { failureText } from '../run/failure-text';
import type { Note } from '../run/run-info';
import { type Judgement, judge, printsFindings, publish } from '../run/judge';
import { readOptionSchemas, workspaceOptions } from '../run/options';
import { asFailure } from '../run/print-out';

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

  const judgement = (await judge({ root, command, coverage }, options)) as Judgement;
  const print = await publish(judgement);
  if (judgement.result.gate.failures.length === 0) return { print };
  if (printsFindings(options)) return { error: asFailure(print) };
  const stdout = (await failureText(judgement, () => true, false)) ?? '';
  return { print, error: asFailure({ stdout, stderr: '' }) };
}
