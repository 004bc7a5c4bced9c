import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { type ESLintMessage, eslintOperands, findJson, isListWith, messageOf } from '@nx-debt/core';
import { leadsOut, pathFrom } from '../../files';
import { spellingsOf } from '../../checkout/spellings';
import type { Checkout } from '../../checkout/tree';
import type { JobContext } from '../job';
import { showLine } from '../programs/program';
import { type Command, runCommand, toolError, whereIn } from '../programs/run-command';
import { toolEnv } from '../programs/tool-env';
import type { FileToFix, LintRequest, LintSight, SightRequest, Sights } from './protocol';

/** What ESLint said of one file. */
export interface Linted {
  messages: ESLintMessage[];
  /** Those that a comment silences. */
  suppressedMessages?: ESLintMessage[];
  /** The text that the messages are about, if it was asked to fix the file and did. */
  output?: string;
}

/** How ESLint is started for some files. */
export interface LintSetup extends Pick<LintRequest, 'eslint' | 'config' | 'hasEslintrc' | 'outer'> {
  /** From the root. */
  cwd: string;
  args: string[];
  /** It is given each file by its name, and so lints it whatever its extension. */
  isByName: boolean;
}

/** These change the config in ways that ESLint's API is not told of. */
const CHANGES_RULES = /^--(rule|plugin|parser|flag|resolve-plugins|no-(config-lookup|eslintrc))/;
const CHANGES_FILES = /^--(ext|ignore-path|no-ignore)/;

/** With `--quiet`, ESLint would not list the files that it found clean. */
const LEFT_OUT = /^--(quiet|cache)$/;

/** Without a rule or a line, a message is a remark that the file is not linted. */
const isRemark = ({ ruleId, line, fatal }: ESLintMessage): boolean => !ruleId && !line && !fatal;

const pathsFrom = (cwd: string, paths: string[]): string[] =>
  paths.map((path) => posix.relative(`/${cwd}`, `/${path}`));

function requestOf(
  { cwd, args, isByName, ...setup }: LintSetup,
  files: string[],
  fixes?: FileToFix[],
): LintRequest {
  const operands = eslintOperands(args);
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
  // Its threads would not be told what to fix.
  if (fixes && args.some((arg) => arg.startsWith('--concurrency'))) flags.push('--concurrency=off');
  const paths = pathsFrom(cwd, files);
  return {
    ...setup,
    flags,
    operands: isByName ? undefined : operands.length > 0 ? operands : ['.'],
    files: paths,
    fixes: fixes && Object.fromEntries(fixes.map((it, index) => [paths[index] as string, it])),
  };
}

/** Starts ESLint's process, and gives what `read` makes of its output. */
async function start<T>(
  { root, signal }: JobContext,
  request: LintRequest | SightRequest,
  {
    args,
    env,
    ...rest
  }: Pick<Command, 'cwd' | 'where' | 'timeoutMs'> & { args: string[]; env?: NodeJS.ProcessEnv },
  read: (stdout: string) => T,
): Promise<T> {
  const command = {
    ...rest,
    line: [process.execPath, join(__dirname, 'eslint-process.js')],
    shown: showLine(['eslint', '--format=json', ...args]),
    input: JSON.stringify(request),
    env: { ...toolEnv(rest.cwd, leadsOut(pathFrom(root, rest.cwd))), ...env },
    signal,
  };
  const ended = await runCommand(command);
  try {
    if (ended.code > 1) throw new Error(`it exited with ${ended.code}`);
    return read(ended.stdout);
  } catch (error) {
    throw toolError(command, messageOf(error), ended);
  }
}

/** What the rules can see that are on for each of some files, by the configs in `folder`. The files need not be there. */
export async function askSights(
  context: JobContext,
  folder: string,
  filesBySetup: Map<LintSetup, string[]>,
  timeoutMs: number,
): Promise<Map<string, LintSight | null>> {
  const setups = [...filesBySetup];
  const args = setups[0]?.[0].args ?? [];
  const flag = args.find((it) => CHANGES_RULES.test(it));
  const byFlag: LintSight = { sees: ['nx', 'types'], unknown: `its arguments have ${flag}` };
  if (flag) return new Map(setups.flatMap(([, files]) => files.map((path) => [path, byFlag])));
  const takesIgnored = args.some((it) => CHANGES_FILES.test(it));
  const asked = setups.map(([setup, files]) => ({
    ...setup,
    takesIgnored,
    files: pathsFrom(setup.cwd, files),
  }));
  const read = (stdout: string): Sights =>
    findJson<Sights>(stdout, 'report', (it) => 'sights' in (it as object));
  const { sights } = await context.activity.during("reading ESLint's configs", () =>
    start(context, { asked }, { args, cwd: folder, timeoutMs }, read),
  );
  return new Map(
    setups.flatMap(([, files], index) => files.map((path, at) => [path, sights[index]?.[at] ?? null])),
  );
}

/** Lints some files with one start of ESLint. A file that has no result was not linted. `fixes` are in their order. */
export function lintFiles(
  context: JobContext,
  checkout: Checkout,
  setup: LintSetup,
  {
    files,
    fixes,
    ...rest
  }: { files: string[]; fixes?: FileToFix[]; timeoutMs: number; env?: NodeJS.ProcessEnv },
): Promise<Map<string, Linted>> {
  const { cwd, args } = setup;
  const options = { ...rest, args, cwd: join(checkout.folder, cwd), where: whereIn(checkout, cwd) };
  return start(context, requestOf(setup, files, fixes), options, (stdout) => {
    const report = findJson<(Linted & { filePath: string })[]>(stdout, 'JSON report', (it) =>
      isListWith(it, 'messages'),
    );
    const ownSpelling = spellingsOf(new Set(files));
    const results = report
      .filter(({ messages }) => !messages.some(isRemark))
      .map(({ filePath, messages, suppressedMessages = [], output }): [string, Linted] => [
        ownSpelling(pathFrom(checkout.folder, filePath)),
        { messages, output, ...(suppressedMessages.length > 0 && { suppressedMessages }) },
      ]);
    return new Map(results);
  });
}
