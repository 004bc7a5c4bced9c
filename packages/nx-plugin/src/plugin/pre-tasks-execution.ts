import { messageOf } from '@nx-debt/core';
import type { PreTasksExecution } from '@nx/devkit';
import { parseNxCommand } from '../nx-command';
import { assertSupportedNx } from '../run/ask-nx';
import { type RunInfo, RUN_VARIABLE } from '../run/run-info';
import { toNxError } from './nx-error';

const isOurs = (target: string): boolean => /^debt(-scan)?$/.test(target);

/** Nx gives the variables that are set here to the run. */
export const preTasksExecution: PreTasksExecution = (_options, { id, argv, workspaceRoot: root }) => {
  // A run with no task reaches no executor that could refuse. Nx before 22.1 does not say which targets were asked for.
  try {
    if (!argv || parseNxCommand(argv.slice(2)).targets.some(isOurs)) assertSupportedNx(root);
  } catch (error) {
    throw toNxError(messageOf(error));
  }

  // An isolated plugin runs in a child of the process that called the hook.
  const pids = process.env.NX_ISOLATE_PLUGINS === 'false' ? [process.pid] : [process.pid, process.ppid];
  const runInfo: RunInfo = { id, root, args: argv.slice(2), pids };
  // Always set, so that an `nx` command inside a task does not take its parent's.
  process.env[RUN_VARIABLE] = JSON.stringify(runInfo);

  const { targets, choosesOutput } = parseNxCommand(runInfo.args);
  if (choosesOutput || !targets.includes('debt')) return;
  // Under the daemon a task prints the report, which Nx's TUI and its folded logs would hide.
  process.env.NX_TUI = 'false';
  process.env.NX_TASKS_RUNNER_DYNAMIC_OUTPUT = 'false';
  if (targets.every(isOurs)) process.env.NX_STREAM_OUTPUT = 'true';
  // Only GitHub's logs are folded, and in CI the daemon runs only if it is asked for.
  if (process.env.NX_DAEMON === 'true') process.env.NX_SKIP_LOG_GROUPING = 'true';
};
