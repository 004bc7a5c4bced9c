import { DebtError } from '@nx-debt/core';
import { isFile } from '@nx-debt/engine';
import { type Command, Option } from 'commander';
import type { ReportCommand, ReportOptions } from './report-options';

// What the `debt-collector` command does differently from `nx-debt`.

const ALIASES = { check: 'c', compare: 'co', walk: 'w', 'walk-dry-run': 'wdr' };
const CONFIG_ENDINGS = ['', '.js', '.cjs', '.mjs', '.json', '.ts', '/index.js'];

/** Respells what commander would read in another way. */
export function collectorArguments(args: string[]): string[] {
  if (args.some((arg) => /^--output-?html(=|$)/i.test(arg)))
    throw new DebtError('--output-html is from an older debt-collector. Use --html-report.');
  if (args[0] === '-v') return ['--version'];
  // After `--tags=a`, commander would not take the next word for a tag, and after `-r=A` it would keep the `=`.
  return args.flatMap((arg) => /^(--tags|-[a-z])=(.*)$/s.exec(arg)?.slice(1) ?? arg);
}

export function addCollectorHabits(program: Command): void {
  const named = (name: string): Command => program.commands.find((it) => it.name() === name) as Command;
  for (const [name, alias] of Object.entries(ALIASES))
    named(name).alias(alias).option('--include <glob>', "scan these files in place of the config's include");
  named('compare')
    .addOption(
      new Option('--common-ancestor [boolean]', '=false is --no-common-ancestor').argParser(
        (value) => value !== 'false',
      ),
    )
    .option('--html-report', 'write the Markdown report to node_modules/.cache/debt-collector/report.html');
  program.hook('preAction', (_, command) => {
    const { config } = command.opts<ReportOptions>();
    const file = config && CONFIG_ENDINGS.map((ending) => config + ending).find(isFile);
    if (file) command.setOptionValue('config', file);
  });
}

/** `nx-debt` takes these too, but its `--help` shows one way to say each thing. */
export function hideCollectorSpellings(program: Command): void {
  for (const { options } of program.commands) {
    const named = (flag: string): Option | undefined => options.find(({ long }) => long === flag);
    named('--collect-from')?.hideHelp();
    const format = named('--report-format');
    if (!format) continue;
    named('--format')?.hideHelp();
    format.flags = format.flags.replace('--report-format', '--format');
    format.description = format.description.replace(/ (filesOnly|noMatchRules),/g, '');
  }
}

export function fromCollector(name: ReportCommand, options: ReportOptions): ReportOptions {
  const opens = name === 'walk' && process.stdout.isTTY;
  return {
    ...options,
    all: true,
    // This also keeps out what the config of a subfolder includes.
    collectFrom: options.collectFrom ?? options.include,
    openReport: options.openReport ?? opens,
  };
}
