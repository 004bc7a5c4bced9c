import { DebtError } from '@nx-debt/core';
import { isFile } from '@nx-debt/engine';
import { type Command, Option } from 'commander';
import { addReportFlags, toOption } from './report-flags';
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
  addReportFlags(program.command('walk-dry-run'), 'walk')
    .description('list the revisions that walk would score')
    .action(async (options: ReportOptions) => (await import('./commands/walk-dry-run')).walkDryRun(options));
  for (const [name, alias] of Object.entries(ALIASES))
    named(name)
      .alias(alias)
      .addOption(toOption('collectFrom'))
      .option('--include <glob>', "scan these files in place of the config's include");
  for (const name of [...Object.keys(ALIASES), 'report']) named(name).addOption(toOption('reportFormat'));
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

/** What `nx-debt` has in the place of a spelling that only `debt-collector` takes. */
const IN_NX_DEBT: [spelling: RegExp, advice: string][] = [
  [/^walk-dry-run$/, 'Use `nx-debt walk`'],
  [/^(--collect-from|-g)(=|$)/, 'Name the files or folders after the command'],
  [/^--report-format(=|$)/, 'Use --format'],
  [/^(-f|--format=)?(filesOnly|noMatchRules)$/, 'Use --format json'],
];

export function refuseCollectorSpellings(args: string[]): void {
  args.forEach((arg, index) => {
    // A bare word may also be a path, or another flag's value.
    const isSpelling = arg.startsWith('-') || index === 0 || /^(-f|--format)$/.test(args[index - 1] ?? '');
    const advice = isSpelling && IN_NX_DEBT.find(([spelling]) => spelling.test(arg))?.[1];
    if (advice) throw new DebtError(`${arg} is debt-collector's. ${advice}, or run \`debt-collector\`.`);
  });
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
