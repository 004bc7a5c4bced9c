import yargsParser from 'yargs-parser';

/** The flags of a command line under their names in camel case. Each has its values, as text. */
export type Flags = Map<string, string[]>;

/** What matters here of the `nx` command that the user typed. */
export interface NxCommand {
  kind: 'affected' | 'run-many' | 'run';
  targets: string[];
  base?: string;
  head?: string;
  configuration?: string;
  /** Only the changes that are not committed count. */
  isUncommitted: boolean;
  /** The patterns of `--projects` and `--exclude`. */
  projects: string[];
  exclude: string[];
  /** The files that count as changed, if the command line names them. With `--stdin` they are not known. */
  files?: string[] | 'unknown';
  choosesOutput: boolean;
  /** The flags that Nx may pass on to an executor. */
  overrides: Flags;
}

const COMMAND = /^(affected(:.+)?|run-many|run)$/;
/** After one of these, a word such as `affected` is a value and not the command. */
const TAKES_NAME = /^(-[tpc]|--(targets?|projects?|exclude|base|head|configuration))$/;
/** Flags that an executor also has, and that Nx keeps for itself unless they follow `--`. */
const KEPT_BY_NX = { affected: ['base', 'head'], 'run-many': ['all'], run: ['project'] };

function readFlags(args: string[]): Flags {
  const parsed = yargsParser(args, {
    alias: { targets: ['t', 'target'], projects: 'p', configuration: 'c' },
    array: ['targets', 'projects', 'exclude', 'files', 'tags'],
    string: ['base', 'head'],
    configuration: { 'parse-numbers': false, 'dot-notation': false },
  });
  return new Map(Object.entries(parsed).map(([name, value]) => [name, [value].flat().map(String)]));
}

/** A switch is on if it is given, unless its value is `false`. */
export const isOn = (values: string[] | undefined): boolean =>
  values !== undefined && values.at(-1) !== 'false';

/** Nx takes flags before the command too. Without a command, the first word is a target, as in `nx debt ui`. */
function indexOfCommand(args: string[]): number {
  if (!args[0]?.startsWith('-')) return 0;
  return args.findIndex((arg, index) => COMMAND.test(arg) && !TAKES_NAME.test(args[index - 1] ?? ''));
}

/** `args` come after `nx`. */
export function parseNxCommand(args: string[]): NxCommand {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const own = args.slice(0, end);
  const at = indexOfCommand(own);
  const command = own[at] ?? '';
  const flags = readFlags(own.filter((_, index) => index !== at));
  const list = (name: string): string[] =>
    (flags.get(name) ?? []).flatMap((word) => word.split(/[, ]/).filter(Boolean));

  const kind = /^affected($|:)/.test(command) ? 'affected' : command === 'run-many' ? command : 'run';
  // `run project:target`, `affected:target` or `target project`.
  const [first = '', second] = (command === 'run' ? (own[at + 1] ?? '') : command).split(':');
  const listed = list('targets');
  const passed = [...flags].filter(([name]) => !KEPT_BY_NX[kind].includes(name));
  return {
    kind,
    targets: listed.length > 0 ? listed : [second ?? first],
    base: flags.get('base')?.[0] || undefined,
    head: flags.get('head')?.[0] || undefined,
    configuration: isOn(flags.get('prod')) ? 'production' : flags.get('configuration')?.[0],
    isUncommitted: isOn(flags.get('uncommitted')) || isOn(flags.get('untracked')),
    projects: kind === 'run-many' ? list('projects') : [],
    exclude: list('exclude'),
    files: isOn(flags.get('stdin')) ? 'unknown' : flags.has('files') ? list('files') : undefined,
    choosesOutput: isOn(flags.get('tui')) || flags.has('outputStyle'),
    overrides: end < args.length ? readFlags(args.slice(end + 1)) : new Map(passed),
  };
}

/** Whether the command asks for the debt of the workspace, and not only for that of some tasks. */
export const asksForWorkspace = ({ kind, targets }: NxCommand): boolean =>
  kind !== 'run' && targets.includes('debt');
