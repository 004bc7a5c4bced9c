import type { PreTasksExecution } from '@nx/devkit';
import { parseNxCommand } from '../nx-command';
import { nxVersion } from '../run/ask-nx';
import { type RunInfo, RUN_VARIABLE } from '../run/run-info';

/** The early releases of Nx 22 do not know an executor's `preferBatch`. */
const mayIgnorePreferBatch = (root: string): boolean => nxVersion(root).startsWith('22.');

/** Nx gives the variables that are set here to the run. */
export const preTasksExecution: PreTasksExecution = (_options, { id, argv, workspaceRoot: root }) => {
  if (!argv) return;
  // An isolated plugin runs in a child of the process that called the hook.
  const pids = process.env.NX_ISOLATE_PLUGINS === 'false' ? [process.pid] : [process.pid, process.ppid];
  const runInfo: RunInfo = { id, root, args: argv.slice(2), pids };
  // Always set, so that an `nx` command inside a task does not take its parent's.
  process.env[RUN_VARIABLE] = JSON.stringify(runInfo);

  const { targets, choosesOutput, refusesBatches } = parseNxCommand(runInfo.args);
  const areAllOurs = targets.every((target) => /^debt(-scan)?$/.test(target));
  // The variable would also batch the tasks of other targets, so a mixed run gets a hint instead.
  if (areAllOurs && !refusesBatches && process.env.NX_BATCH_MODE !== 'false' && mayIgnorePreferBatch(root))
    process.env.NX_BATCH_MODE = 'true';

  if (choosesOutput || !targets.includes('debt')) return;
  // Under the daemon a task prints the report, which Nx's TUI and its folded logs would hide.
  process.env.NX_TUI = 'false';
  process.env.NX_TASKS_RUNNER_DYNAMIC_OUTPUT = 'false';
  if (areAllOurs) process.env.NX_STREAM_OUTPUT = 'true';
  // Only GitHub's logs are folded, and in CI the daemon runs only if it is asked for.
  if (process.env.NX_DAEMON === 'true') process.env.NX_SKIP_LOG_GROUPING = 'true';
};
