import { DebtError } from '@nx-debt/core';
import { formatsFor } from '@nx-debt/report';
import { Command, InvalidArgumentError, Option } from 'commander';
import { FLAGS, type Flag, type FlagCommand, type FlagName, flagsOf, kebabCase } from './flags';
import type { ReportCommand, ReportOptions } from './report-options';

const COLLECTOR_FORMATS = ['filesOnly', 'noMatchRules'];

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function formatNames(command: FlagCommand): string[] {
  if (command === 'fix') return ['standard', 'json'];
  return formatsFor(command === 'report' ? 'check' : command).filter((it) => !COLLECTOR_FORMATS.includes(it));
}

export function toOption(name: FlagName, command: FlagCommand = 'check'): Option {
  const { short, value, type, choices, description }: Flag = FLAGS[name];
  const operand = value ? ` <${value}${type === 'words' ? '...' : ''}>` : '';
  const option = new Option(`${short ? `-${short}, ` : ''}--${kebabCase(name)}${operand}`, description);
  if (name === 'format') option.description = formatNames(command).join(', ');
  // It is no negation of --code, which chooses among a tool's findings.
  if (name === 'noCode') option.negate = false;
  if (name === 'revision' && command === 'report')
    option.description = 'compare with this base, and apply the gate';
  if (type === 'number') option.argParser(wholeNumber);
  if (type === 'list') {
    option.description += '; may be repeated';
    option.argParser((item, earlier: string[] = []) => [...earlier, item]);
  }
  return choices ? option.choices(choices) : option;
}

export const commandLineFlags = (command: FlagCommand): FlagName[] =>
  flagsOf(command).flatMap(([name, { isCollectors }]) => (isCollectors ? [] : name));

export const addReportFlags = (command: Command, name: FlagCommand): Command =>
  commandLineFlags(name).reduce((it, flag) => it.addOption(toOption(flag, name)), command);

/** The options that stand in `args`. Other arguments are left alone, as they are another program's. */
export function parseReportFlags(name: ReportCommand, args: string[]): ReportOptions {
  const command = flagsOf(name)
    .reduce((it, [flag]) => it.addOption(toOption(flag, name)), new Command())
    .configureOutput({ outputError: () => {} })
    .exitOverride((error) => {
      throw new DebtError(error.message.replace(/^error: /, ''));
    });
  command.parseOptions(args);
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === 'cli'),
  );
}
