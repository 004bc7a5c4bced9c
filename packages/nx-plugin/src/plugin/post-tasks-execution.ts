import { messageOf } from '@nx-debt/core';
import type { PostTasksExecution } from '@nx/devkit';
import { asksForWorkspace, parseNxCommand } from '../nx-command';
import { type Note, takeNote } from '../run/run-info';
import { toNxError } from './nx-error';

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
