import { Command, CommanderError } from 'commander';
import { messageOf } from '@nx-debt/core';
import { codingPolicy, filename } from './library';

function fail(error: unknown): void {
  // Commander has printed its own message, or the help.
  if (!(error instanceof CommanderError)) process.stderr.write(`codingpolicy: ${messageOf(error)}\n`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}

function run(files: string[], flags: { root?: string; verbose?: boolean }): void {
  let hasRules = false;
  const { passed } = codingPolicy(files, {
    root: flags.root,
    log: (line) => process.stdout.write(`${line}\n`),
    verbose(file, action, message) {
      hasRules ||= action === 'run';
      if (flags.verbose) process.stderr.write(`${action} ${message}: ${file}\n`);
    },
  });
  if (!hasRules) process.stderr.write('codingpolicy: the policy has no rules, so nothing was checked.\n');
  process.exitCode = passed ? 0 : 1;
}

/** Sets the exit code and lets the process end by itself, so a pipe gets all of the output. */
export function runCommand(argv: string[]): void {
  // A reader that has seen enough, such as `head`, does not change the verdict.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));
  process.stderr.on('error', () => undefined);
  // Work that a rule left running can still throw.
  process.on('uncaughtException', fail);
  try {
    new Command('codingpolicy')
      .description(
        `Run the rules of ${filename} files. Exits with 1 if a rule of severity "error" has findings.`,
      )
      .version(NX_DEBT_VERSION)
      .argument('[files...]', `policy files, or folders with a ${filename} (default: ".")`)
      .option('-v, --verbose', 'list the files and rules on stderr as they are used')
      .option('-r, --root <dir>', 'the folder that the rules look at (default: ".")')
      .showHelpAfterError('Run codingpolicy --help for the options.')
      .exitOverride()
      .action(run)
      .parse(argv);
  } catch (error) {
    fail(error);
  }
}
