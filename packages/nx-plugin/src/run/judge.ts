import {
  type ReportOptions,
  createHost,
  deliver,
  formatOf,
  renderFile,
  tellWarnings,
  terminalOptions,
  withProgress,
} from '@nx-debt/cli';
import type { Check, Compare, GateFailure } from '@nx-debt/core';
import {
  DEBT_FOLDER,
  type Embedder,
  checkWithShards,
  compareWithShards,
  writeDebtFile,
} from '@nx-debt/engine';
import { assertFormat, renderProjectFailure, terminalText } from '@nx-debt/report';
import type { NxCommand } from '../nx-command';
import type { Coverage } from './coverage';
import { compareOptions } from './options';
import type { Printout } from './run-info';

const REPORT_FILES = { json: 'report.json', markdown: 'report.md', html: 'report.html' } as const;

export interface Judgement {
  result: Check | Compare;
  options: ReportOptions & { cwd: string };
  host: Embedder;
}

interface Question {
  root: string;
  command: NxCommand;
  coverage: Coverage;
}

/** Runs a check or a compare. With `onlyIfGated`, there is no judgement of a check that nothing could fail. */
export async function judge(
  { root, command, coverage }: Question,
  given: ReportOptions,
  onlyIfGated = false,
): Promise<Judgement | undefined> {
  const options = { ...given, cwd: root };
  const comparing = compareOptions(options, command);
  const kind = comparing ? 'compare' : 'check';
  assertFormat(kind, formatOf(options));
  const host = createHost({ projects: coverage.projectsFor(kind), selects: coverage.selects });
  const result = await withProgress<Check | Compare | undefined>({ ...options, isLog: true }, (listeners) =>
    comparing
      ? compareWithShards(comparing, { ...host, ...listeners })
      : checkWithShards({ ...options, onlyIfGated }, { ...host, ...listeners }),
  );
  return result && { result, options, host };
}

/** Whether the printed report is the one for people, which lists the findings that fail the gate. */
export const printsFindings = (options: ReportOptions): boolean =>
  options.output === undefined && formatOf(options) === 'standard';

/** Writes the report's files, and returns what is to be printed. */
export async function publish({ result, options, host }: Judgement): Promise<Printout> {
  for (const format of ['json', 'markdown', 'html'] as const)
    writeDebtFile(options.cwd, REPORT_FILES[format], await renderFile(result, format, options, host));
  let stdout = '';
  await deliver(result, options, host, (text) => (stdout = text));
  const lines: string[] = [];
  tellWarnings(result, (line) => lines.push(line));
  lines.push(`Reports: ${DEBT_FOLDER}/${REPORT_FILES.html}, .md and .json`);
  return { stdout, stderr: terminalText(`\n${lines.join('\n')}\n`) };
}

/** Whether a task answers for a project. A failure that names no project is that of the project `undefined`. */
export type IsOwn = (project: string | undefined) => boolean;

export const failuresOf = ({ result }: Judgement, isOwn: IsOwn): GateFailure[] =>
  result.gate.failures.filter(({ projects }) =>
    projects.length > 0 ? projects.some(isOwn) : isOwn(undefined),
  );

/** Why some projects fail the gate; undefined if they pass. It repeats no findings that the printed report lists. */
export async function failureText(
  judgement: Judgement,
  isOwn: IsOwn,
  isInReport: boolean,
): Promise<string | undefined> {
  const { result, options, host } = judgement;
  const failures = failuresOf(judgement, isOwn);
  if (failures.length === 0) return undefined;
  const told = isInReport ? failures : failures.filter(({ projects }) => projects.length === 0);
  const explained = isInReport ? [] : new Set(failures.flatMap(({ projects }) => projects).filter(isOwn));
  const texts = await Promise.all(
    [...explained].map((name) => renderProjectFailure(result, name, terminalOptions(options, host))),
  );
  return [...told.map(({ reason }) => terminalText(reason)), ...texts].join('\n');
}
