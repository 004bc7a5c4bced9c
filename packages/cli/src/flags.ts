import type { ReportCommand, ReportOptions } from './report-options';

export type FlagCommand = ReportCommand | 'fix';

export interface Flag {
  commands: FlagCommand[];
  /** In lower case and without a full stop, as `--help` shows it. */
  description: string;
  /** The description for the `debt` executor, where that differs. */
  underNx?: string;
  short?: string;
  /** What `--help` calls the value. A flag without one is a switch. */
  value?: string;
  /** A `list` flag may be repeated; `words` also takes several values at once. */
  type?: 'list' | 'words' | 'number' | 'format';
  choices?: string[];
  /** The `nx-debt` command does not take it. As an option, it serves Grunt, the library and the executor too. */
  isCollectors?: boolean;
}

const SCANS: FlagCommand[] = ['check', 'compare', 'walk', 'fix'];
const COMPARES: ReportCommand[] = ['compare', 'report'];
const ALL: FlagCommand[] = [...SCANS, 'report'];

/**
 * Every flag of the reporting commands, under its name as an option. The command line, the Grunt task and, through
 * `npm run generate`, the schema of the `debt` executor are made from this table.
 */
export const FLAGS = {
  limitTop: {
    commands: ['check', 'report'],
    short: 'l',
    value: 'n',
    type: 'number',
    description: 'list this many of the worst files; totals stay whole',
  },
  changedSince: {
    commands: ['check', 'fix'],
    short: 's',
    value: 'rev',
    description: 'only the files changed since this revision, committed or not',
  },

  revision: {
    commands: [...COMPARES, 'fix'],
    value: 'rev',
    description: "the base (default: Nx's base, the remote's default branch, main or master)",
    underNx: "compare against this revision; under `nx affected`, Nx's base by default",
  },
  base: { commands: [...COMPARES, 'fix'], value: 'rev', description: 'the same as --revision' },
  head: { commands: ['compare'], value: 'rev', description: 'the other side (default: the work tree)' },
  staged: { commands: ['compare'], description: 'the other side is the index, and the default base is HEAD' },
  noCommonAncestor: { commands: ['compare'], description: 'use the base itself, not the merge base' },
  failOn: {
    commands: COMPARES,
    value: 'when',
    choices: ['increase', 'new', 'never'],
    description: 'overrides gate.failOn',
  },
  strict: { commands: COMPARES, description: 'be strict even where a config sets gate.strict to false' },
  noStrict: {
    commands: COMPARES,
    description: 'pass a change that adds a finding and hides it, unless a config sets gate.strict',
  },
  accept: {
    commands: COMPARES,
    value: 'line',
    type: 'list',
    description: "leave new findings out of the gate, as in 'RULE, OTHER -- reason'",
  },
  expectPaid: {
    commands: ['compare'],
    description: 'also fail if the chosen files have a finding left, or the change hid one',
  },

  dryRun: { commands: ['fix'], description: 'print a diff, and write nothing' },
  added: { commands: ['fix'], description: 'only the findings that this branch added' },
  limit: { commands: ['fix'], value: 'n', type: 'number', description: 'change at most this many files' },

  revlength: {
    commands: ['walk'],
    short: 'n',
    value: 'n',
    type: 'number',
    description: 'how many revisions (default: 10)',
  },
  by: {
    commands: ['walk'],
    value: 'step',
    choices: ['tag', 'commit', 'day', 'week', 'month'],
    description: 'which revisions (default: walkConfig, else tags, else weeks)',
  },
  openReport: { commands: ['walk'], short: 'o', description: 'open the dashboard' },

  collectFrom: {
    commands: SCANS,
    short: 'g',
    value: 'glob',
    type: 'list',
    description: 'only the files that match this glob',
    isCollectors: true,
  },
  rule: { commands: SCANS, short: 'r', value: 'id', type: 'list', description: 'only this rule' },
  tags: {
    commands: SCANS,
    short: 't',
    value: 'tags',
    type: 'words',
    description: 'only the rules with any of these tags',
  },
  code: {
    commands: ['check', 'compare', 'fix'],
    value: 'id',
    type: 'list',
    description: "only a tool's findings with this code",
  },
  owner: { commands: SCANS, value: 'name', type: 'list', description: "only this CODEOWNERS owner's files" },
  project: { commands: SCANS, value: 'name', type: 'list', description: "only this project's files" },
  noCache: { commands: SCANS, description: 'neither read nor write the cache' },
  explain: { commands: SCANS, description: "say on stderr which parts of a tool's work run, and why" },

  format: {
    commands: ALL,
    short: 'f',
    value: 'format',
    type: 'format',
    description: 'the format of the report (default: standard)',
  },
  reportFormat: {
    commands: ALL,
    value: 'format',
    type: 'format',
    description: 'the same as --format; debt-collector also has filesOnly and noMatchRules',
    underNx: 'the same as --format',
    isCollectors: true,
  },
  output: { commands: ALL, value: 'file', description: 'write the report to this file instead of stdout' },
  all: { commands: ALL, description: 'do not shorten the terminal report' },
  noCode: {
    commands: ALL.filter((it) => it !== 'fix'),
    description: 'leave source code out of the dashboard',
  },
  config: {
    commands: ALL,
    short: 'c',
    value: 'file',
    description: 'the root config',
    underNx: 'the root config, from the workspace root',
  },

  requireBranch: { commands: ALL, value: 'name', description: 'refuse to run on another branch' },
  requireClean: { commands: ALL, description: 'refuse to run with uncommitted changes' },
  requireUpToDate: {
    commands: ALL,
    description: "refuse to run unless the branch is at its remote's commit",
  },
} satisfies { [Name in keyof ReportOptions]?: Flag };

export type FlagName = keyof typeof FLAGS;

export const flagsOf = (...commands: FlagCommand[]): [FlagName, Flag][] =>
  (Object.entries(FLAGS) as [FlagName, Flag][]).filter(([, flag]) =>
    commands.some((command) => flag.commands.includes(command)),
  );

export const kebabCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** `cache` for `noCache`: the option that is false when the flag is given. */
export const negatedBy = (name: string): string | undefined =>
  /^no[A-Z]/.test(name) ? name.charAt(2).toLowerCase() + name.slice(3) : undefined;
