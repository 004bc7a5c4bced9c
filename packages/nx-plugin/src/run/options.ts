import { join } from 'node:path';
import type { ReportOptions } from '@nx-debt/cli';
import { readText } from '@nx-debt/engine';
import type { NxJsonConfiguration, TargetConfiguration } from '@nx/devkit';
import { type Flags, type NxCommand, isOn } from '../nx-command';
import { DEBT_EXECUTOR } from './coverage';

/** The `properties` of an executor's schema. */
export type OptionSchemas = Record<string, { type?: string; alias?: string }>;

/** Read from the installed package, whose code is in dist/. */
export const readOptionSchemas = (): OptionSchemas =>
  (JSON.parse(readText(join(__dirname, '../schemas/nx/debt.json')) ?? '') as { properties: OptionSchemas })
    .properties;

function optionsIn(flags: Flags, schemas: OptionSchemas): ReportOptions {
  const entries = Object.entries(schemas).flatMap(([name, { type, alias }]): [string, unknown][] => {
    const words = flags.get(name) ?? flags.get(alias ?? name);
    if (!words) return [];
    // `code` is a list, and also what Nx makes of --no-code.
    if (name === 'code' && !isOn(words)) return [[name, false]];
    // Each is a sentence, with commas of its own.
    if (name === 'accept') return [[name, words]];
    if (type === 'boolean') return [[name, isOn(words)]];
    if (type === 'number') return [[name, Number(words[0])]];
    return [[name, type === 'string' ? words[0] : words.flatMap((word) => word.split(','))]];
  });
  return Object.fromEntries(entries);
}

/** Nx splits a list on the command line at its commas, which would cut up the rules and the reason of an `--accept`. */
export function withAcceptAsTyped(options: ReportOptions, { overrides }: NxCommand): ReportOptions {
  const typed = 'accept' in options && overrides.has('accept') ? { accept: overrides.get('accept') } : {};
  return { ...options, ...typed };
}

/** The options for files that no task stands for: the command line over the `targetDefaults` of nx.json. */
export function workspaceOptions(
  { targetDefaults }: NxJsonConfiguration,
  command: NxCommand,
  schemas: OptionSchemas,
): ReportOptions {
  // Newer versions of Nx take a list, in which an entry with a filter is for some projects only.
  const defaults = [targetDefaults?.[DEBT_EXECUTOR] ?? targetDefaults?.debt ?? []]
    .flat()
    .filter(({ filter }) => !filter) as TargetConfiguration<ReportOptions>[];
  const chosen =
    command.configuration ?? defaults.findLast((it) => it.defaultConfiguration)?.defaultConfiguration;
  return Object.assign(
    {},
    ...defaults.map(({ options }) => options),
    ...defaults.map(({ configurations }) => configurations?.[chosen ?? '']),
    optionsIn(command.overrides, schemas),
  ) as ReportOptions;
}

/** The options for `compare`, if the run is one. The base is left to the engine's default, which starts with Nx's order. */
export function compareOptions(options: ReportOptions, command: NxCommand): ReportOptions | undefined {
  const isAffected = command.kind === 'affected';
  const revision = options.revision ?? options.base ?? (command.isUncommitted ? 'HEAD' : command.base);
  if (!isAffected && revision === undefined && options.head === undefined && !options.staged)
    return undefined;
  const nxHead =
    options.staged || command.isUncommitted
      ? undefined
      : (command.head ?? (isAffected ? process.env.NX_HEAD || undefined : undefined));
  return { ...options, revision, head: options.head ?? nxHead };
}

/** The variables of the environment that decide a side of the compare, since no flag or option does. */
export function decidingVariables(options: ReportOptions, command: NxCommand): string[] {
  const comparing = compareOptions(options, command);
  if (!comparing || comparing.staged) return [];
  const names: string[] = [];
  const base = ['NX_BASE', 'TURBO_SCM_BASE'].find((name) => process.env[name]);
  if (base && comparing.revision === undefined) names.push(base);
  if (comparing.head !== undefined && (options.head ?? command.head) === undefined) names.push('NX_HEAD');
  return names;
}
