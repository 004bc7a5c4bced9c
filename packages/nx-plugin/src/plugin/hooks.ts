import { messageOf } from '@nx-debt/core';
import type { PostTasksExecution, PreTasksExecution } from '@nx/devkit';
import { asksForWorkspace, parseNxCommand } from '../nx-command';
import { assertSupportedNx, isInDaemon } from '../run/ask-nx';
import { type Note, RUN_VARIABLE, type RunInfo, takeNote } from '../run/run-info';

const isOurs = (target: string): boolean => /^debt(-scan)?$/.test(target);

/** Nx prints the message of a hook's error, and exits 1. A stack would add a hint about --verbose, as for a crash. */
const toNxError = (message: string): Error => Object.assign(new Error(message), { stack: '' });

/** Nx gives the variables that are set here to the run. */
export const preTasksExecution: PreTasksExecution = (_options, { id, argv, workspaceRoot: root }) => {
  // A run with no task reaches no executor that could refuse. Nx before 22.1 does not say which targets were asked for.
  try {
    if (!argv || parseNxCommand(argv.slice(2)).targets.some(isOurs)) assertSupportedNx(root);
  } catch (error) {
    throw toNxError(messageOf(error));
  }

  const runInfo: RunInfo = { id, root, args: argv.slice(2), isUnderDaemon: isInDaemon() };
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

const REPLAYED = /cache/;

/**
 * Shows the report that a task has left. If no task made one, it judges the run itself: Nx may have found no project
 * affected, replayed the tasks from its cache, or run a package script of the same name.
 */
export const postTasksExecution: PostTasksExecution = async (_options, context) => {
  const command = parseNxCommand(context.argv.slice(2));
  const results = Object.values(context.taskResults);
  const debtResults = results.filter(({ task }) => task.target.target === 'debt');
  const isAsked = asksForWorkspace(command) || debtResults.some(({ status }) => REPLAYED.test(status));
  const isCutShort = results.some(({ status, task }) => status === 'stopped' && !task.continuous);

  let note: Note | undefined = takeNote(context.workspaceRoot, context.id);
  if (!note && isAsked && !isCutShort) {
    const { judgeWithoutTask } = await import('./judge-without-task');
    const projects = debtResults.map(({ task }) => task.target.project);
    note = await judgeWithoutTask(context, command, projects).catch((error: unknown) => ({
      error: messageOf(error),
    }));
  }
  if (note?.print) await (await import('../run/print-out')).printOut(note.print);
  if (note?.error !== undefined) throw toNxError(note.error);
};
