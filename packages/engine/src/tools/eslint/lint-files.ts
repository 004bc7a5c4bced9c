import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { type ESLintMessage, eslintOperands, findJson, isListWith, messageOf } from '@nx-debt/core';
import { pathFrom } from '../../files';
import { spellingsOf } from '../../checkout/spellings';
import type { JobContext } from '../job';
import { showLine } from '../programs/program';
import { type Command, runCommand, toolError } from '../programs/run-command';
import { toolEnv } from '../programs/tool-env';
import type { LintReach, LintRequest, Reaches } from './protocol';

/** What ESLint said of one file. */
export interface Linted {
  messages: ESLintMessage[];
  /** Those that a comment silences. */
  suppressedMessages?: ESLintMessage[];
}

/** How ESLint is started for some files. */
export interface LintSetup extends Pick<LintRequest, 'eslint' | 'config' | 'hasEslintrc' | 'outer'> {
  /** From the root. */
  cwd: string;
  args: string[];
  /** It is given each file by its name, and so lints it whatever its extension. */
  isByName: boolean;
}

export interface LintRun extends Pick<Command, 'where' | 'timeoutMs' | 'env'> {
  checkout: string;
  /** Paths from the root. */
  files: string[];
  unknown: string[];
  optional: string[];
}

/** With `--quiet`, ESLint would not list the files that it found clean. */
const LEFT_OUT = /^--(quiet|cache)$/;

/** Without a rule or a line, a message is a remark that the file is not linted. */
const isRemark = ({ ruleId, line, fatal }: ESLintMessage): boolean => !ruleId && !line && !fatal;

function requestOf({ cwd, args, isByName, ...setup }: LintSetup, run: LintRun): LintRequest {
  const operands = eslintOperands(args);
  const fromCwd = (paths: string[]): string[] => paths.map((path) => posix.relative(`/${cwd}`, `/${path}`));
  const flags = [
    ...args.filter(
      (arg, index) =>
        !LEFT_OUT.test(arg) && eslintOperands(args.slice(Math.max(0, index - 1), index + 1)).at(-1) !== arg,
    ),
    '--format=json',
    '--no-error-on-unmatched-pattern',
    // ESLint deletes its cache file whenever it runs without `--cache`.
    `--cache-location=${join(tmpdir(), `nx-debt-${randomUUID()}`)}`,
  ];
  return {
    ...setup,
    flags,
    operands: isByName ? undefined : operands.length > 0 ? operands : ['.'],
    files: fromCwd(run.files),
    unknown: fromCwd(run.unknown),
    optional: fromCwd(run.optional),
  };
}

/** Starts ESLint once. A file that has no result was not linted. */
export async function lintFiles(
  { root, signal }: JobContext,
  setup: LintSetup,
  run: LintRun,
): Promise<{ reaches: Map<string, LintReach>; results: Map<string, Linted> }> {
  const { checkout } = run;
  const cwd = join(checkout, setup.cwd);
  const command = {
    line: [process.execPath, join(__dirname, 'eslint-process.js')],
    shown: showLine(['eslint', '--format=json', ...setup.args]),
    where: `${setup.cwd && ` in ${setup.cwd}`}${run.where ?? ''}`,
    input: JSON.stringify(requestOf(setup, run)),
    cwd,
    env: { ...toolEnv(cwd, checkout !== root), ...run.env },
    timeoutMs: run.timeoutMs,
    signal,
  };
  const ended = await runCommand(command);
  try {
    if (ended.code > 1) throw new Error(`it exited with ${ended.code}`);
    const { reaches } = findJson<Reaches>(ended.stdout, 'report', (it) => 'reaches' in (it as object));
    const report = findJson<(Linted & { filePath: string })[]>(ended.stdout, 'JSON report', (it) =>
      isListWith(it, 'messages'),
    );
    const ownSpelling = spellingsOf(new Set(run.files));
    const results = report
      .filter(({ messages }) => !messages.some(isRemark))
      .map(({ filePath, messages, suppressedMessages = [] }): [string, Linted] => [
        ownSpelling(pathFrom(checkout, filePath)),
        { messages, ...(suppressedMessages.length > 0 && { suppressedMessages }) },
      ]);
    return {
      reaches: new Map(Object.entries(reaches).map(([path, reach]) => [posix.join(setup.cwd, path), reach])),
      results: new Map(results),
    };
  } catch (error) {
    throw toolError(command, messageOf(error), {
      ...ended,
      stdout: ended.stdout.replace(/^\{"reaches".*/m, ''),
    });
  }
}
