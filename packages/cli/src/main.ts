import { inspect } from 'node:util';
import { DebtError, messageOf } from '@nx-debt/core';
import { terminalText } from '@nx-debt/report';
import { CommanderError } from 'commander';
import { collectorArguments, refuseCollectorSpellings } from './debt-collector';
import { type ProgramName, createProgram } from './program';
import { tell } from './terminal/print';

const EXIT = { done: 0, gateFailed: 1, error: 2 };

function hintFor(error: unknown): string {
  // This can strike anywhere: in reading, in starting git or a worker, in loading code.
  if (/\bE[MN]FILE\b/.test(messageOf(error)))
    return ' (too many files are open: raise the limit with `ulimit -n`)';
  return error instanceof DebtError ? '' : ' Set NX_DEBT_DEBUG=1 to see where.';
}

/** To a coding assistant, exit code 2 of a hook means "go on working". It shows `systemMessage` to its user. */
const isHook = process.argv[2] === 'hook';

function fail(error: unknown): number {
  const isTold = error instanceof CommanderError;
  if (isTold && error.exitCode === 0) return EXIT.done;
  const wantsStack = process.env.NX_DEBT_DEBUG && error instanceof Error;
  if (!isTold) tell(wantsStack ? inspect(error) : `${messageOf(error)}${hintFor(error)}`);
  if (!isHook) return EXIT.error;
  const systemMessage = terminalText(`nx-debt gave no verdict: ${messageOf(error)}`);
  process.stdout.write(`${JSON.stringify({ systemMessage })}\n`);
  return EXIT.done;
}

/** Runs the command line, and ends the process even if a config left a timer running. */
export async function main(name: ProgramName): Promise<never> {
  // Failed writes are dealt with where they are made.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  let code: number | undefined;
  const end = (error: unknown): never => process.exit((code = fail(error)));
  // Exiting, unlike dying of the signal, runs the handlers that remove temporary trees.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => end(new DebtError(`Interrupted by ${signal}.`)));
  for (const event of ['uncaughtException', 'unhandledRejection']) process.on(event, end);
  // If the config ends the process, or waits for something that never comes, no gate was applied.
  process.on('exit', () => {
    if (code === undefined)
      process.exitCode = fail(new DebtError('The config ended the process before there was a result.'));
  });

  let passed = true;
  try {
    const args = process.argv.slice(2);
    if (name === 'nx-debt') refuseCollectorSpellings(args);
    const program = createProgram(name, (verdict) => (passed = verdict));
    await program.parseAsync(name === 'debt-collector' ? collectorArguments(args) : args, { from: 'user' });
    code = passed ? EXIT.done : EXIT.gateFailed;
  } catch (error) {
    code = fail(error);
  }
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
  );
  process.exit(code);
}
