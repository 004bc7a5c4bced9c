import {
  type ReportOptions,
  createHost,
  deliver,
  formatOf,
  renderFile,
  tell,
  tellWarnings,
  terminalOptions,
} from '@nx-debt/cli';
import { type Check, type Compare, groupBy } from '@nx-debt/core';
import { DEBT_FOLDER, type Host, checkWithShards, compare, writeDebtFile } from '@nx-debt/engine';
import { assertFormat, renderProjectFailure } from '@nx-debt/report';
import { type BatchRun, type ProjectTask, asBatchExecutor, asSingleExecutor } from './batch';
import { currentCommand } from './current-command';
import { type Run, compareOptions, describeRun } from './describe-run';

const REPORT_FILES = { json: 'report.json', markdown: 'report.md', html: 'report.html' } as const;

async function failureOf(
  task: ProjectTask<unknown>,
  run: Run,
  result: Check | Compare,
  options: ReportOptions,
  host: Host,
): Promise<string | undefined> {
  const failed = new Set(result.gate.failures.flatMap(({ projects }) => projects));
  const own = [...failed].filter(
    (name) => name === task.project.name || (task.id === run.leader && !run.hasTask(name)),
  );
  if (own.length === 0) return undefined;
  const texts = await Promise.all(
    own.map((name) => renderProjectFailure(result, name, terminalOptions(options, host))),
  );
  return texts.join('\n');
}

const runDebt: BatchRun<ReportOptions> = async function* (tasks, context) {
  const command = currentCommand();
  const run = describeRun(tasks, context, command?.isAffected ?? false);
  const host = createHost({ projects: run.projects, selects: run.selects });
  let report: (() => Promise<void>) | undefined;

  for (const group of groupBy(tasks, ({ options }) => JSON.stringify(options)).values()) {
    const options: ReportOptions = { ...group[0]?.options, cwd: context.root };
    const comparing = compareOptions(options, command);
    assertFormat(comparing ? 'compare' : 'check', formatOf(options));
    const leads = group.some(({ id }) => id === run.leader);
    const result = await (comparing
      ? compare(comparing, host)
      : checkWithShards({ ...options, onlyIfGated: !leads }, host));
    if (result && leads) {
      for (const format of ['json', 'markdown', 'html'] as const) {
        writeDebtFile(context.root, REPORT_FILES[format], await renderFile(result, format, options, host));
      }
      if (options.output !== undefined) await deliver(result, options, host);
      report = async () => {
        if (!command && !comparing)
          tell(
            'Warning: without nx-debt/plugin, `nx affected` cannot be told from `nx run-many` here. Pass --revision to compare.',
          );
        tellWarnings(result);
        if (options.output === undefined) await deliver(result, options, host);
        tell(`\nReports: ${DEBT_FOLDER}/${REPORT_FILES.html}, .md and .json`);
      };
    }
    for (const task of group)
      yield { id: task.id, failure: result && (await failureOf(task, run, result, options, host)) };
  }
  // After the outcomes, so that Nx's line for each task does not push the report off the screen.
  await report?.();
};

export const batchExecutor = asBatchExecutor(runDebt);
export default asSingleExecutor(runDebt);
