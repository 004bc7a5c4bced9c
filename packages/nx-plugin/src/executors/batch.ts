import { print } from '@nx-debt/cli';
import { DebtError, type Project, messageOf } from '@nx-debt/core';
import { terminalText } from '@nx-debt/report';
import type { ExecutorContext, PromiseExecutor, TaskGraphExecutor } from '@nx/devkit';
import { PLUGIN, isRegistered } from '../plugin/registration';
import { assertSupportedNx } from '../run/ask-nx';
import { projectNamed } from '../run/coverage';
import { leaveError, readRunInfo } from '../run/run-info';

export interface ProjectTask<Options> {
  id: string;
  project: Project;
  options: Options;
}

export interface TaskOutcome {
  id: string;
  /** Why the task failed; undefined if it did not. */
  failure?: string;
}

/** Does the work of several tasks at once. It may go on, and print, after it has yielded their outcomes. */
export type BatchRun<Options> = (
  tasks: ProjectTask<Options>[],
  context: ExecutorContext,
) => AsyncGenerator<TaskOutcome>;

/**
 * Gives an error to the hook after the tasks, which prints it once however many tasks met it. Some versions and output
 * styles of Nx would show no text of a batched task. False if there is no hook.
 */
function passOn(root: string, error: string): boolean {
  const runInfo = readRunInfo(root);
  try {
    if (runInfo) leaveError(runInfo, error);
    return runInfo !== undefined;
  } catch {
    // That .debt/ cannot be written may be the very error.
    return false;
  }
}

/**
 * Without the plugin, nothing would judge a change for which Nx runs no task. Its entry in nx.json counts too, since a
 * machine that is handed single tasks, such as an Nx Agent, runs no hooks.
 */
function assertPlugin({ root, nxJsonConfiguration }: ExecutorContext): void {
  assertSupportedNx(root);
  if (readRunInfo(root) || isRegistered(nxJsonConfiguration)) return;
  throw new DebtError(
    `The executors of nx-debt need ${PLUGIN} in the plugins of nx.json. Run \`nx g nx-debt:init\` to add it. Targets written by hand can stay.`,
  );
}

/** An error fails every task that has no outcome yet, and is spelt out once. */
async function* guarded<Options>(
  run: BatchRun<Options>,
  tasks: ProjectTask<Options>[],
  context: ExecutorContext,
): AsyncGenerator<TaskOutcome> {
  const open = new Set(tasks.map(({ id }) => id));
  try {
    assertPlugin(context);
    for await (const outcome of run(tasks, context)) {
      open.delete(outcome.id);
      yield outcome;
    }
  } catch (error) {
    const [first, ...others] = open;
    if (first === undefined) throw error;
    const failure = terminalText(messageOf(error));
    const isPassedOn = passOn(context.root, failure);
    const pointer = isPassedOn ? 'See the error at the end of the run.' : `See the error of ${first}.`;
    for (const id of others) yield { id, failure: pointer };
    yield { id: first, failure: isPassedOn ? pointer : failure };
  }
}

export function asBatchExecutor<Options>(run: BatchRun<Options>): TaskGraphExecutor<Options> {
  return async (graph, options, _overrides, context) => {
    const tasks = Object.values(graph.tasks).map(({ id, target }) => ({
      id,
      project: projectNamed(context.projectGraph, target.project),
      options: options[id] as Options,
    }));
    return (async function* () {
      for await (const { id, failure } of guarded(run, tasks, context)) {
        yield {
          task: id,
          result: {
            success: failure === undefined,
            terminalOutput: failure === undefined ? '' : `${failure.trimEnd()}\n`,
          },
        };
      }
    })();
  };
}

/** For `--batch=false`: a batch of one. */
export function asSingleExecutor<Options>(run: BatchRun<Options>): PromiseExecutor<Options> {
  return async (options, context) => {
    const { projectName = '', targetName, taskGraph } = context;
    const own = Object.values(taskGraph?.tasks ?? {}).find(
      ({ target }) => target.project === projectName && target.target === targetName,
    );
    const task = {
      id: own?.id ?? `${projectName}:${targetName}`,
      project: projectNamed(context.projectGraph, projectName),
      options,
    };
    let success = true;
    for await (const { failure } of guarded(run, [task], context)) {
      if (failure === undefined) continue;
      success = false;
      await print(`${failure.trimEnd()}\n`);
    }
    return { success };
  };
}
