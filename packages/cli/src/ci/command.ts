import { type Command, Option } from 'commander';
import { addReportFlags } from '../report-flags';
import type { CiOptions } from './ci';

/** These find the base, and the rules for the scan of all files. Any other flag belongs in the command that judges. */
const WITH_RUN = ['revision', 'base', 'config'];

export function addCiCommand(program: Command, onGate: (passed: boolean) => void): void {
  const command = program
    .command('ci [paths...]')
    .description('on GitHub Actions or GitLab CI: find the base, apply the gate, and comment');
  addReportFlags(command, 'compare');
  for (const option of command.options)
    if (option.long === '--revision') option.description = "the base (default: that of the job's event)";
  const others = command.options.map((it) => it.attributeName()).filter((it) => !WITH_RUN.includes(it));
  command
    .addOption(
      new Option('--run <command>', 'let `nx affected -t debt` judge, with NX_BASE set').conflicts(others),
    )
    .action(async (paths: string[], options: CiOptions) => {
      if (options.run !== undefined && paths.length > 0)
        command.error('error: put the command of --run in quotes');
      onGate(await (await import('./ci')).ci({ ...options, paths }));
    });
}
