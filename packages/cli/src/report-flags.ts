import { DebtError } from '@nx-debt/core';
import { formatsFor } from '@nx-debt/report';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { ReportCommand, ReportOptions } from './report-options';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

const option = (flags: string, description: string): Option => new Option(flags, description);
const repeatable = (flags: string, description: string): Option =>
  option(flags, description).argParser((value, earlier: string[] = []) => [...earlier, value]);

export const configFlag = (): Option => option('-c, --config <file>', 'the root config');

export const ruleFlags = (): Option[] => [
  repeatable('-r, --rule <id>', 'only this rule; may be repeated'),
  option('-t, --tags <tags...>', 'only the rules with any of these tags'),
];

const scanFlags = (): Option[] => [
  repeatable('-g, --collect-from <glob>', 'only these files; may be repeated'),
  ...ruleFlags(),
  repeatable('--owner <name>', "only this CODEOWNERS owner's files; may be repeated"),
  option('--no-cache', 'neither read nor write the cache'),
];

const guardFlags = (): Option[] => [
  option('--require-branch <name>', 'refuse to run on another branch'),
  option('--require-clean', 'refuse to run with uncommitted changes'),
  option('--require-up-to-date', "refuse to run unless the branch is at its remote's commit"),
];

const limitTop = (): Option =>
  option('-l, --limit-top <n>', 'list the n worst files; totals stay whole').argParser(wholeNumber);

const OWN_FLAGS: Record<ReportCommand, () => Option[]> = {
  check: () => [
    limitTop(),
    option('-s, --changed-since <rev>', 'only files changed since rev, committed or not'),
    ...scanFlags(),
  ],
  compare: () => [
    option('--revision <rev>', "the base (default: Nx's base, the remote's default branch, main or master)"),
    option('--base <rev>', 'the same as --revision'),
    option('--head <rev>', 'the other side (default: the work tree)'),
    option('--staged', 'the other side is the index, and the default base is HEAD'),
    option('--no-common-ancestor', 'use the base itself, not the merge base'),
    option('--fail-on <when>', 'overrides gate.failOn').choices(['increase', 'new', 'never']),
    ...scanFlags(),
  ],
  walk: () => [
    option('-n, --revlength <n>', 'how many revisions (default: 10)').argParser(wholeNumber),
    option('--by <step>', 'which revisions (default: walkConfig, else tags, else weeks)').choices([
      'tag',
      'commit',
      'day',
      'week',
      'month',
    ]),
    option('-o, --open-report', 'open the dashboard'),
    ...scanFlags(),
  ],
  report: () => [limitTop()],
};

export function addReportFlags(command: Command, name: ReportCommand): Command {
  const formats = formatsFor(name === 'report' ? 'check' : name).join(', ');
  const flags = [
    ...OWN_FLAGS[name](),
    option('-f, --report-format <format>', formats),
    option('--format <format>', 'the same as --report-format'),
    option('--output <file>', 'write the report there instead of stdout'),
    option('--all', 'do not shorten the terminal report'),
    configFlag(),
    ...guardFlags(),
  ];
  return flags.reduce((it, flag) => it.addOption(flag), command);
}

/** The options that stand in `args`. Other arguments are left alone, as they are another program's. */
export function parseReportFlags(name: ReportCommand, args: string[]): ReportOptions {
  const command = addReportFlags(new Command(), name)
    .configureOutput({ outputError: () => {} })
    .exitOverride((error) => {
      throw new DebtError(error.message.replace(/^error: /, ''));
    });
  command.parseOptions(args);
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === 'cli'),
  );
}
