import { fstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebtError, type Fix } from '@nx-debt/core';
import { type FixOptions, fix as applyFixes, writeOutput } from '@nx-debt/engine';
import { renderFix, terminalText } from '@nx-debt/report';
import { terminalOptions } from '../deliver';
import { createHost } from '../host';
import { type OutputOptions, formatOf } from '../report-options';
import { print, tell, tellWarnings } from '../terminal/print';
import { withProgress } from '../terminal/progress';

/** Takes over the signals, which would end the process before it has listed the files. A second one does end it. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process
      .removeAllListeners(signal)
      .once(signal, () => controller.abort(new DebtError(`Interrupted by ${signal}.`)));
  return controller.signal;
}

/** A patch keeps its bytes, unless a terminal or a CI runner would act on them. */
function printable(diff: string): string {
  if (process.stdout.isTTY) return terminalText(diff.replaceAll('\r\n', '\n'));
  const isLog =
    (process.env.CI ?? process.env.GITHUB_ACTIONS ?? process.env.TF_BUILD) && !fstatSync(1).isFile();
  if (!isLog || !/##\w*\[|\r\s*::/.test(diff)) return diff;
  tell(
    'Warning: the diff has text that a CI runner would obey, so it is escaped. --output writes one that git can apply.',
  );
  return terminalText(diff);
}

export async function fix(options: FixOptions & OutputOptions): Promise<void> {
  const format = formatOf(options);
  if (format !== 'standard' && format !== 'json')
    throw new DebtError(`A fix report has no format ${JSON.stringify(format)}. Use one of: standard, json.`);
  const host = createHost({ interruption });
  const result = await withProgress<Fix>(options, (listeners) =>
    applyFixes(options, { ...host, ...listeners }),
  );
  tellWarnings(result);
  const { output } = options;
  const report = await renderFix(
    result,
    format,
    output === undefined ? terminalOptions(options, host) : options,
  );
  // A dry run prints only its diff to stdout, so that `git apply` can read it.
  const diff = format === 'standard' ? result.diff : undefined;
  if (output !== undefined) writeOutput(resolve(output), diff ?? report);
  else await print(diff ? printable(diff) : report);
  if (diff !== undefined) tell(report.trimEnd());
}
