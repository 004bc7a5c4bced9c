import type { PreTasksExecution } from '@nx/devkit';
import { ARGV_VARIABLE, parseNxCommand } from '../nx-command';

export const preTasksExecution: PreTasksExecution = (_options, { argv }) => {
  if (!argv) return;
  // Always set, so that an `nx` command inside a task does not take its parent's.
  process.env[ARGV_VARIABLE] = JSON.stringify(argv.slice(2));
  const { targets, choosesOutput } = parseNxCommand(argv.slice(2));
  if (choosesOutput || !targets.includes('debt') || targets.some((target) => !/^debt(-scan)?$/.test(target)))
    return;
  // The report is all that this run is for, and Nx's TUI and its folded logs would hide it.
  process.env.NX_TUI = 'false';
  process.env.NX_TASKS_RUNNER_DYNAMIC_OUTPUT = 'false';
  process.env.NX_STREAM_OUTPUT = 'true';
};
