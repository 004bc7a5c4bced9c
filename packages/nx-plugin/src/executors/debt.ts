import { isatty } from 'node:tty';
import { isDeepStrictEqual } from 'node:util';
import type { ReportOptions } from '@nx-debt/cli';
import { type GateFailure, groupBy, toGate } from '@nx-debt/core';
import type { ExecutorContext } from '@nx/devkit';
import {
  type IsOwn,
  type Judgement,
  failureText,
  failuresOf,
  judge,
  printsFindings,
  publish,
} from '../run/judge';
import { readOptionSchemas, withAcceptAsTyped, workspaceOptions } from '../run/options';
import { asFailure, printOut } from '../run/print-out';
import { type Note, type Printout, leaveNote } from '../run/run-info';
import { type BatchRun, type TaskOutcome, asBatchExecutor, asSingleExecutor } from './batch';
import { type Run, describeRun } from './describe-run';

/** The options that a project gives its own target do not hold for the files that have no task. */
async function judgeWithoutTask(
  run: Run,
  leading: Judgement,
  { nxJsonConfiguration }: ExecutorContext,
): Promise<Judgement | undefined> {
  if (!run.isWhole) return leading;
  const schemas = readOptionSchemas();
  const own = leading.options;
  const shared = { config: own.config, ...workspaceOptions(nxJsonConfiguration, run.command, schemas) };
  const differs = (name: string): boolean =>
    !isDeepStrictEqual(...([own, shared].map((it) => [Reflect.get(it, name)].flat()) as [unknown, unknown]));
  return Object.keys(schemas).some(differs) ? judge(run, shared, true) : leading;
}

/** The report has the options of one task, but must not say that the gate passed when another task fails. */
function withFailures(leading: Judgement, failures: GateFailure[]): Judgement {
  const all = groupBy([...leading.result.gate.failures, ...failures], ({ reason }) => reason);
  const gate = toGate([...all.values()].flatMap((same) => same.slice(0, 1)));
  return { ...leading, result: { ...leading.result, gate } };
}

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
function routeReport(
  { runInfo, command, isOwnTask }: Run,
  printout: Printout,
  { fails, isForPeople }: { fails: boolean; isForPeople: boolean },
): Printout | undefined {
  const hasOtherTargets = command.targets.length > 1;
  const own = hasOtherTargets && isForPeople && isatty(0) ? forRawMode(printout) : printout;
  // Each such call makes a report of its own, and the hook takes only one.
  if (!isOwnTask) return own;

  const share = (): [Note, Printout?] => {
    const isHookHeard = !runInfo.isUnderDaemon;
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

const runDebt: BatchRun<ReportOptions> = async function* (tasks, context) {
  const run = describeRun(tasks, context);
  const outcomes: TaskOutcome[] = [];
  const failures: GateFailure[] = [];
  let leading: Judgement | undefined;
  const hasNoTask: IsOwn = (project) => project === undefined || !run.failsByItself(project);
  const answerFor = async (
    judgement: Judgement | undefined,
    isOwn: IsOwn,
    isInReport: boolean,
  ): Promise<string | undefined> => {
    if (!judgement) return undefined;
    failures.push(...failuresOf(judgement, isOwn));
    return failureText(judgement, isOwn, isInReport);
  };

  for (const group of groupBy(tasks, ({ options }) => JSON.stringify(options)).values()) {
    const leads = group.some(({ id }) => id === run.leader);
    const judgement = await judge(run, withAcceptAsTyped(group[0]?.options ?? {}, run.command), !leads);
    if (leads) leading = judgement;
    for (const { id, project, options } of group) {
      const isInReport = printsFindings(options) && run.isLikeLeader(id);
      const texts = [await answerFor(judgement, (name) => name === project.name, isInReport)];
      if (judgement && id === run.leader) {
        const rest = await judgeWithoutTask(run, judgement, context);
        texts.push(await answerFor(rest, hasNoTask, rest === judgement && printsFindings(options)));
      }
      outcomes.push({ id, failure: texts.filter(Boolean).join('\n') || undefined });
    }
  }
  if (!leading) return yield* outcomes;

  const printout = await publish(withFailures(leading, failures));
  const fails = outcomes.some(({ failure }) => failure !== undefined);
  const own = routeReport(run, printout, { fails, isForPeople: printsFindings(leading.options) });
  yield* outcomes;
  // After the outcomes, so that Nx's line for each task does not push the report off the screen.
  if (own) await printOut(own);
};

export const batchExecutor = asBatchExecutor(runDebt);
export default asSingleExecutor(runDebt);
