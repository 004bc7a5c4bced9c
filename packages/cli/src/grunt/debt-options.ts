import { DebtError, didYouMean, toList } from '@nx-debt/core';
import { flagsOf, kebabCase, negatedBy } from '../flags';
import { parseReportFlags } from '../report-flags';
import type { ReportOptions } from '../report-options';

const COMMANDS = ['check', 'compare', 'walk'] as const;

/** Two names of one option must override each other. */
const MAIN_NAMES = new Map([
  ['format', 'reportFormat'],
  ['base', 'revision'],
]);

type Values = [name: string, value: unknown][];

const camelCase = (name: string): string =>
  name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** A task's options may be meant for its other targets, so those of every command are known. */
function checkNames(options: Values): void {
  const known = ['command', ...flagsOf(...COMMANDS).flatMap(([name]) => [name, negatedBy(name) ?? name])];
  for (const [name] of options)
    if (!known.includes(camelCase(name)))
      throw new DebtError(
        `Unknown option "${name}".${didYouMean(name, known) || ' Options are the flags of nx-debt in camel case.'}`,
      );
}

function toArguments(name: string, value: unknown): string[] {
  const flag = kebabCase(name);
  if (String(value) === 'true') return [`--${flag}`];
  if (String(value) === 'false') return [`--no-${flag}`];
  return toList(value ?? []).map((item) => `--${flag}=${String(item)}`);
}

/** Lays the command line over a target's options. Both go through the CLI's own parser, which checks the values. */
export function debtOptions(
  configured: Values,
  commandLine: Values,
): [(typeof COMMANDS)[number], ReportOptions] {
  checkNames(configured);
  const values = new Map(
    [...configured, ...commandLine].map(([name, value]) => [MAIN_NAMES.get(name) ?? camelCase(name), value]),
  );
  const given = String(values.get('command') ?? 'check');
  const command = COMMANDS.find((name) => name === given);
  if (!command) throw new DebtError(`Unknown command "${given}". Use check, compare or walk.`);
  const parsed = [...values].map(([name, value]) => parseReportFlags(command, toArguments(name, value)));
  return [command, Object.assign({}, ...parsed) as ReportOptions];
}
