import { isDeepStrictEqual } from 'node:util';
import type { ReportOptions } from '@nx-debt/cli';
import { groupBy } from '@nx-debt/core';
import type { ExecutorContext } from '@nx/devkit';
import { failureText } from '../run/failure-text';
import { type Judgement, judge, printsFindings, publish } from '../run/judge';
import { readOptionSchemas, workspaceOptions } from '../run/options';
import { printOut } from '../run/print-out';
import { type BatchRun, type TaskOutcome, asBatchExecutor, asSingleExecutor } from './batch';
import { type Run, describeRun } from './describe-run';
import { routeReport } from './route-report';

/** The options that a project gives its own target do not hold for the files that have no task. */
async function failureWithoutTask(
  run: Run,
  leading: Judgement,
  { nxJsonConfiguration }: ExecutorContext,
): Promise<string | undefined> {
  const hasNoTask = (project: string | undefined): boolean =>
    project === undefined || !run.failsByItself(project);
  if (run.command && run.handover && run.isWhole) {
    const schemas = readOptionSchemas();
    const own = leading.options;
    const shared = { config: own.config, ...workspaceOptions(nxJsonConfiguration, run.command, schemas) };
    const differs = (name: string): boolean =>
      !isDeepStrictEqual(
        ...([own, shared].map((it) => [Reflect.get(it, name)].flat()) as [unknown, unknown]),
      );
    if (Object.keys(schemas).some(differs)) {
      const judgement = await judge(run, shared, true);
      return judgement && failureText(judgement, hasNoTask, false);
    }
  }
  return failureText(leading, hasNoTask, printsFindings(leading.options));
}

function hintsFor({ command, taskCount }: Run, { result }: Judgement, context: ExecutorContext): string[] {
  const isUnbatched = context.projectName !== undefined && taskCount > 1 && !command?.refusesBatches;
  return [
    !command &&
      result.kind === 'check' &&
      'Warning: without nx-debt/plugin, `nx affected` cannot be told from `nx run-many` here. Pass --revision to compare.',
    isUnbatched &&
      'Nx started a process for each debt task. Pass --batch to run them in one, which is much faster.',
  ].filter((hint) => hint !== false);
}

const runDebt: BatchRun<ReportOptions> = async function* (tasks, context) {
  const run = describeRun(tasks, context);
  const outcomes: TaskOutcome[] = [];
  let leading: Judgement | undefined;

  for (const group of groupBy(tasks, ({ options }) => JSON.stringify(options)).values()) {
    const leads = group.some(({ id }) => id === run.leader);
    const judgement = await judge(run, group[0]?.options ?? {}, !leads);
    if (leads) leading = judgement;
    for (const { id, project, options } of group) {
      const isInReport = printsFindings(options) && run.isLikeLeader(id);
      const texts = judgement && [
        await failureText(judgement, (name) => name === project.name, isInReport),
        id === run.leader ? await failureWithoutTask(run, judgement, context) : undefined,
      ];
      outcomes.push({ id, failure: texts?.filter(Boolean).join('\n') || undefined });
    }
  }
  if (!leading) return yield* outcomes;

  const printout = await publish(leading, hintsFor(run, leading, context));
  const fails = outcomes.some(({ failure }) => failure !== undefined);
  const own = routeReport(run, printout, { fails, isForPeople: printsFindings(leading.options) });
  // With no hook to wait for, Nx may exit on the last outcome, before it has read what is printed later.
  if (own && !run.handover) await printOut(own);
  yield* outcomes;
  // After the outcomes, so that Nx's line for each task does not push the report off the screen.
  if (own && run.handover) await printOut(own);
};

export const batchExecutor = asBatchExecutor(runDebt);
export default asSingleExecutor(runDebt);
