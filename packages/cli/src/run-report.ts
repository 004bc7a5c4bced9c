import { join } from 'node:path';
import type { Gate, Result } from '@nx-debt/core';
import {
  DEBT_FOLDER,
  type Embedder,
  check,
  compare,
  findRoot,
  mergeShards,
  pathFrom,
  walk,
  writeDebtFile,
  writeOutput,
} from '@nx-debt/engine';
import { assertFormat, codeScanningWarning, render } from '@nx-debt/report';
import { deliver, renderFile, renderPrinted } from './deliver';
import { createHost } from './host';
import { type ReportCommand, type ReportOptions, formatOf } from './report-options';
import { print, tell, tellWarnings } from './terminal/print';
import { withProgress } from './terminal/progress';

export type { ReportOptions };

const OPERATIONS = { check, compare, walk, report: mergeShards };
const COLLECTOR_REPORT = 'node_modules/.cache/debt-collector/report.html';
/** Workflows find their earlier comment by it. */
const COLLECTOR_HEADING = 'Debt collector report';

/** The files that a command writes beside its report. */
async function writePages(result: Result, options: ReportOptions, host: Embedder): Promise<void> {
  if (result.kind !== 'walk' && !options.htmlReport) return;
  const { root, cwd } = findRoot(options, host.rootIsCwd);
  const content = await (result.kind === 'walk'
    ? renderFile(result, 'html', options, host)
    : render(result, 'markdown', { heading: COLLECTOR_HEADING }));
  const file = join(root, host.rootIsCwd ? COLLECTOR_REPORT : `${DEBT_FOLDER}/history.html`);
  if (host.rootIsCwd) writeOutput(file, content);
  else writeDebtFile(root, 'history.html', content);
  tell(`${result.kind === 'walk' ? 'Dashboard' : 'Report'}: ${pathFrom(cwd, file)}`);
  if (options.openReport) await (await import('./terminal/open-page')).openPage(file);
}

/** Runs a command and delivers its report. The caller decides what a failed gate does to the process. */
export async function runReport(
  command: ReportCommand,
  options: ReportOptions,
  settings: Pick<Embedder, 'rootIsCwd'> = {},
): Promise<Pick<Gate, 'passed' | 'reasons'>> {
  if (options.dryRun) options = { ...options, cache: false };
  const format = formatOf(options);
  const merges = (options.revision ?? options.base) === undefined ? 'check' : 'compare';
  assertFormat(command === 'report' ? merges : command, format);
  const host = createHost(settings);
  const result = await withProgress<Result>(options, (listeners) =>
    OPERATIONS[command](options, { ...host, ...listeners }),
  );
  tellWarnings(result);
  if (!options.dryRun) {
    await deliver(result, options, host);
    await writePages(result, options, host);
  } else if (options.output !== undefined) tell(`Not writing ${options.output}.`);
  else await print(await renderPrinted(result, format, options, host));
  if (result.kind === 'walk') return { passed: true, reasons: [] };
  const overflow = format === 'sarif' && codeScanningWarning(result);
  if (overflow) tell(`Warning: ${overflow}`);
  // The exit code needs an explanation where the user does not see the standard report.
  if (format !== 'standard' || options.output !== undefined)
    for (const reason of result.gate.reasons) tell(`Gate failed: ${reason}`);
  return result.gate;
}
