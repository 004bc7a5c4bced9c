import type { CommonOptions, CompareOptions } from '@nx-debt/engine';
import { Command, Option } from 'commander';
import { addCiCommand } from './ci/command';
import { addCollectorHabits, fromCollector } from './debt-collector';
import type { ServerOptions } from './lsp/server';
import { addReportFlags, commandLineFlags, toOption } from './report-flags';
import type { ReportCommand, ReportOptions } from './report-options';
import { runReport } from './run-report';

export type ProgramName = 'nx-debt' | 'debt-collector';

/** These would fix the other side, or write a file whose change starts the next run. */
const NOT_FOR_WATCH = /^(head|output|require.*)$/;

/** The commands that judge files as they are edited. `onEnd` hears whether the language server ended in good order. */
function addEditingCommands(program: Command, onEnd: (isOrderly: boolean) => void): void {
  const watch = program
    .command('watch')
    .description('keep the report of compare current as files change')
    .action(async (options: ReportOptions) => (await import('./commands/watch')).watch(options));
  for (const name of commandLineFlags('compare'))
    if (!NOT_FOR_WATCH.test(name)) watch.addOption(toOption(name, 'compare'));

  const hook = program
    .command('hook')
    .description("be a coding assistant's stop hook: read its event on stdin, and block if the gate fails")
    .action(async (options: CompareOptions) => (await import('./commands/hook')).hook(options));
  for (const name of ['revision', 'failOn', 'rule', 'tags', 'config'] as const)
    hook.addOption(toOption(name));

  program
    .command('lsp')
    .description('serve an editor with the Language Server Protocol')
    .option('--stdio', 'talk over stdin and stdout, which is the default')
    // Some editors add it. The end of stdin says as well that they have gone.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .addOption(toOption('revision'))
    .addOption(toOption('config'))
    .option('--hide-old', 'show only the findings that the branch adds')
    .option('--no-tools', 'leave out tool rules, and the others that may read any file')
    .action(async (options: ServerOptions) => onEnd(await (await import('./lsp/server')).serve(options)));
}

/** `onGate` hears whether the command's gate passed. */
export function createProgram(name: ProgramName, onGate: (passed: boolean) => void): Command {
  const isCollector = name === 'debt-collector';
  const program = new Command(name)
    .description(
      'Score technical debt with your own rules, gate pull requests on it, and chart it over git history.',
    )
    .version(NX_DEBT_VERSION)
    .showHelpAfterError(`Run \`${name} --help\` for the commands and flags.`)
    .exitOverride();
  const add = (usage: string, description: string): Command =>
    program.command(usage).description(description);
  const addReport = (
    command: ReportCommand,
    operands: 'paths' | 'shards' | undefined,
    description: string,
  ): Command =>
    addReportFlags(add(operands ? `${command} [${operands}...]` : command, description), command).action(
      async function (this: Command) {
        const options: ReportOptions = { ...this.opts(), ...(operands && { [operands]: this.args }) };
        const settings = { rootIsCwd: isCollector };
        const gate = await runReport(
          command,
          isCollector ? fromCollector(command, options) : options,
          settings,
        );
        onGate(gate.passed);
      },
    );

  add('init', 'write a starter config that suits the repository')
    .addOption(toOption('config'))
    .addOption(
      new Option('--ci <host>', 'also write a workflow that runs the gate').choices(['github', 'gitlab']),
    )
    .option('--no-tools', 'neither run the linters and the compiler, nor write rules for them')
    .action(async (options: CommonOptions) => (await import('./commands/init')).init(options, isCollector));
  addReport('check', 'paths', 'score the work tree');
  addReport('compare', 'paths', 'show what changed against a base, and apply the gate');
  if (!isCollector) addCiCommand(program, onGate);
  if (!isCollector)
    addReportFlags(add('fix [paths...]', "apply the rules' fixes, and ESLint's"), 'fix').action(
      async (paths: string[], options: ReportOptions) =>
        (await import('./commands/fix')).fix({ ...options, paths }),
    );
  addReport('walk', undefined, 'score past revisions, and write the dashboard');
  addReport('report', 'shards', 'merge shard files or folders (default: .debt/shards) into one report');
  add('config [file]', 'print the config that holds for a file or folder, and where each rule came from')
    .addOption(toOption('config'))
    .addOption(new Option('-f, --format <format>', 'how to print it').choices(['standard', 'json']))
    .action(async (file: string | undefined, options: ReportOptions) =>
      (await import('./commands/config')).printConfig({ ...options, file }, isCollector),
    );
  add('test', "run the rules' examples")
    .addOption(toOption('config'))
    .addOption(toOption('rule'))
    .addOption(toOption('tags'))
    .action(async (options: CommonOptions) =>
      onGate(await (await import('./commands/test')).test(options, isCollector)),
    );
  if (isCollector) addCollectorHabits(program);
  else addEditingCommands(program, onGate);
  return program;
}
