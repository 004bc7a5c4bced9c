import { join, resolve, sep } from 'node:path';
import { DebtError, type PageDetails, type Result, toList } from '@nx-debt/core';
import {
  type Embedder,
  findRoot,
  fix,
  pathFrom,
  readPageDetails,
  readText,
  writeOutput,
} from '@nx-debt/engine';
import { type Format, type RenderOptions, render, renderStepSummary } from '@nx-debt/report';
import { type ReportOptions, formatOf } from './report-options';
import { print, usesColor } from './terminal/print';

async function pageDetails(result: Result, options: ReportOptions, host: Embedder): Promise<PageDetails> {
  const { root, isNx } = findRoot(options, host.rootIsCwd);
  const needsGraph = isNx && !host.projects && result.kind !== 'compare';
  const [dependents, details] = await Promise.all([
    needsGraph ? (await import('./nx-dependents')).readDependents(root) : undefined,
    readPageDetails({ ...options, result }, host),
  ]);
  return { ...details, dependents };
}

/** Tasks say which findings `fix` leaves, and why. No other report pays for a dry run. */
async function whyLeft(
  result: Result,
  format: Format,
  options: ReportOptions,
  host: Embedder,
): Promise<RenderOptions['whyLeft']> {
  if (format !== 'tasks' || result.kind !== 'check') return undefined;
  const rule = result.rules.filter(({ fixable }) => fixable).map(({ id }) => id);
  if (rule.length === 0) return undefined;
  const { root, cwd } = findRoot(options, host.rootIsCwd);
  const paths = new Set(
    result.files.filter(({ findings }) => findings.some((it) => it.fixable)).map(({ path }) => path),
  );
  const filter = (path: string): boolean => paths.has(pathFrom(root, resolve(cwd, path)));
  const { config, include, code, cache, noCache, signal } = options;
  try {
    const { left } = await fix(
      { cwd, config, include, code, cache, noCache, signal, rule, filter, dryRun: true },
      host,
    );
    const reasons = new Map(left.map(({ fingerprint, reason }) => [fingerprint, reason]));
    return ({ fingerprint }) => reasons.get(fingerprint);
  } catch (error) {
    if (!(error instanceof DebtError)) throw error;
    return () => error.message;
  }
}

/** What a report says of the choices that were made, and of the code in the work tree. */
function choices({ rule, code }: ReportOptions, root: string): RenderOptions {
  let last = { path: '', lines: [] as string[] };
  return {
    explains: toList(rule),
    codes: typeof code === 'boolean' ? [] : toList(code),
    lineAt(path, line) {
      if (last.path !== path) last = { path, lines: readText(join(root, path))?.split('\n') ?? [] };
      return last.lines[line - 1];
    },
  };
}

/** A report as it is written to a file. */
export async function renderFile(
  result: Result,
  format: Format,
  options: ReportOptions,
  host: Embedder,
): Promise<string> {
  return render(result, format, {
    ...choices(options, findRoot(options, host.rootIsCwd).root),
    all: options.all,
    limitTop: options.limitTop,
    version: NX_DEBT_VERSION,
    whyLeft: await whyLeft(result, format, options, host),
    page: format === 'html' ? await pageDetails(result, options, host) : undefined,
  });
}

export function terminalOptions(options: ReportOptions, host: Embedder): RenderOptions {
  const { root, cwd } = findRoot(options, host.rootIsCwd);
  const { all, limitTop } = options;
  const columns = process.stdout.columns || Number(process.env.COLUMNS) || undefined;
  return {
    ...choices(options, root),
    all,
    limitTop,
    color: usesColor(),
    columns,
    pathPrefix: root === cwd ? '' : `${pathFrom(cwd, root)}/`,
    folder: cwd.startsWith(root + sep) ? pathFrom(root, cwd) : undefined,
    version: NX_DEBT_VERSION,
  };
}

/** A report as it is printed. */
export async function renderPrinted(
  result: Result,
  format: Format,
  options: ReportOptions,
  host: Embedder,
): Promise<string> {
  if (format === 'html') return renderFile(result, format, options, host);
  return render(result, format, {
    ...terminalOptions(options, host),
    whyLeft: await whyLeft(result, format, options, host),
  });
}

/** Prints a result in the format that was asked for, or writes it to `output`. */
export async function deliver(
  result: Result,
  options: ReportOptions,
  host: Embedder,
  show: (text: string) => unknown = print,
): Promise<void> {
  const format = formatOf(options);
  if (options.output !== undefined) {
    writeOutput(resolve(options.cwd ?? '.', options.output), await renderFile(result, format, options, host));
  } else {
    await show(await renderPrinted(result, format, options, host));
  }
  const summary = process.env.GITHUB_STEP_SUMMARY;
  if (format === 'github' && summary && result.kind !== 'walk')
    writeOutput(summary, await renderStepSummary(result), 'a');
}
