import { isatty } from 'node:tty';
import { type Note, type Printout, leaveNote } from '../run/run-info';
import { asFailure } from '../run/print-out';
import { descendsFrom } from './ancestors';
import type { Run } from './describe-run';

/** Nx stops reading a hook's output when the hook returns, so more than a pipe holds may lose its end. */
const MAX_HOOK_OUTPUT = 32_000;

/** While a task of another target runs, Nx puts the terminal in raw mode, where a line needs its own carriage return. */
const forRawMode = ({ stdout, stderr }: Printout): Printout => ({
  stdout: stdout.replaceAll('\n', '\r\n'),
  stderr: stderr.replaceAll('\n', '\r\n'),
});

/**
 * Nx hides what a task prints in several of its output styles, so the hook after the tasks shows the report where it
 * can. Under the daemon, only an error of that hook reaches the user. Returns what the task must still print.
 */
export function routeReport(
  { runInfo, command, isOwnTask }: Run,
  printout: Printout,
  { fails, isForPeople }: { fails: boolean; isForPeople: boolean },
): Printout | undefined {
  const hasOtherTargets = command.targets.length > 1;
  const own = hasOtherTargets && isForPeople && isatty(0) ? forRawMode(printout) : printout;
  // Each such call makes a report of its own, and the hook takes only one.
  if (!isOwnTask) return own;

  const share = (): [Note, Printout?] => {
    const isHookHeard = descendsFrom(runInfo.pids);
    if (isHookHeard && Buffer.byteLength(printout.stdout) <= MAX_HOOK_OUTPUT) return [{ print: printout }];
    if (fails && isForPeople) return [{ error: asFailure(printout) }];
    if (!isHookHeard) return [{}, own];
    if (hasOtherTargets || command.choosesOutput) return [{ print: printout }];
    return [{ print: { ...printout, stdout: '' } }, { ...own, stderr: '' }];
  };
  const [note, rest] = share();
  leaveNote(runInfo, note);
  return rest;
}
