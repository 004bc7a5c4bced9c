import { type Command, Option } from 'commander';
import { flagsOf } from './flags';
import type { ServerOptions } from './lsp/server';
import { toOption } from './report-flags';
import type { ReportOptions } from './report-options';

/** These would fix the other side, or write a file whose change starts the next run. */
const NOT_FOR_WATCH = /^(head|output|require.*)$/;

/** The commands that keep running while files are edited. `onEnd` hears whether the language server ended in good order. */
export function addEditingCommands(program: Command, onEnd: (isOrderly: boolean) => void): void {
  const watch = program
    .command('watch')
    .description('keep the report of compare current as files change')
    .action(async (options: ReportOptions) => (await import('./commands/watch')).watch(options));
  for (const [name] of flagsOf('compare'))
    if (!NOT_FOR_WATCH.test(name)) watch.addOption(toOption(name, 'compare'));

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
