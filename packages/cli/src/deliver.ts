import { resolve } from 'node:path';
import type { Result } from '@nx-debt/core';
import { type Host, findRoot, pathFrom, readChurn, writeOutput } from '@nx-debt/engine';
import { type Format, type RenderOptions, render, renderStepSummary } from '@nx-debt/report';
import { type ReportOptions, formatOf } from './report-options';
import { print, usesColor } from './terminal/print';

/** A report as it is written to a file. */
export async function renderFile(
  result: Result,
  format: Format,
  options: ReportOptions,
  host: Host,
): Promise<string> {
  const churn = format === 'html' ? await readChurn(result, options, host) : undefined;
  return render(result, format, {
    all: options.all,
    limitTop: options.limitTop,
    version: NX_DEBT_VERSION,
    churn,
  });
}

export function terminalOptions(options: ReportOptions, host: Host): RenderOptions {
  const { root, cwd } = findRoot(options, host.rootIsCwd);
  const { all, limitTop } = options;
  const columns = process.stdout.columns || Number(process.env.COLUMNS) || undefined;
  return {
    all,
    limitTop,
    color: usesColor(),
    columns,
    pathPrefix: root === cwd ? '' : `${pathFrom(cwd, root)}/`,
    version: NX_DEBT_VERSION,
  };
}

/** Prints a result in the format that was asked for, or writes it to `output`. */
export async function deliver(
  result: Result,
  options: ReportOptions,
  host: Host,
  show: (text: string) => unknown = print,
): Promise<void> {
  const format = formatOf(options);
  if (options.output !== undefined) {
    writeOutput(resolve(options.cwd ?? '.', options.output), await renderFile(result, format, options, host));
  } else {
    await show(
      await (format === 'html'
        ? renderFile(result, format, options, host)
        : render(result, format, terminalOptions(options, host))),
    );
  }
  const summary = process.env.GITHUB_STEP_SUMMARY;
  if (format === 'github' && summary && result.kind !== 'walk')
    writeOutput(summary, await renderStepSummary(result), 'a');
}
