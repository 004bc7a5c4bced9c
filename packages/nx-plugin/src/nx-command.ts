import { parseArgs } from 'node:util';

/** The variable through which the plugin hands Nx's arguments to the executors, which Nx does not show them. */
export const ARGV_VARIABLE = 'NX_DEBT_ARGV';

/** What matters here of the `nx` command that the user typed. */
export interface NxCommand {
  isAffected: boolean;
  base?: string;
  head?: string;
  /** Only the changes that are not committed count. */
  isUncommitted: boolean;
  targets: string[];
  choosesOutput: boolean;
}

/** `args` come after `nx`. */
export function parseNxCommand(args: string[]): NxCommand {
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    args: own,
    strict: false,
    options: { base: text, head: text },
  });
  const given = (value: unknown): string | undefined =>
    typeof value === 'string' && value !== '' ? value : undefined;
  const [command = '', operand = ''] = positionals;
  // `-t a b`, `-t a,b` or `--targets=a`; else `run project:a`, `affected:a` or `a project`.
  const listed = [...own.join(' ').matchAll(/(?:^| )(?:-t|--targets?)[ =]((?:[^- ]\S* ?)+)/g)].flatMap(
    (match) => (match[1] as string).trim().split(/[ ,]+/),
  );
  const named = (command === 'run' ? operand : command).split(':').at(-1) as string;
  return {
    isAffected: /^affected($|:)/.test(command),
    base: given(values.base),
    head: given(values.head),
    isUncommitted: [values.uncommitted, values.untracked].some((value) => value === true || value === 'true'),
    targets: listed.length > 0 ? listed : [named],
    choosesOutput: own.some((arg) => /^--(tui|output-?style)/i.test(arg)),
  };
}
