// zod's small build loads in half the time, and every cold run loads this file.
// The bundled declarations also import all of zod, as `z`.
import * as zm from 'zod/mini';
import { DEFAULT_LIMITS } from '../limits';
import type { MatchESLintRule, MatchRule } from '../match/helper-types';
import { TOOL_NAMES, type ToolFinding } from '../tools';
import { SEVERITIES } from './values';

type Revision = string | { hash: string; name?: string; date?: string | number | Date };

/** Marks what only a JS or TS config can hold; the JSON Schema leaves these out. */
const codeOnly = <T>(test: (value: unknown) => boolean, name: string): zm.ZodMiniCustom<T, T> =>
  zm.custom<T>(test, `expected a ${name}`).check(zm.meta({ codeOnly: name }));
const fn = <T>(): zm.ZodMiniCustom<T, T> => codeOnly<T>((value) => typeof value === 'function', 'function');
const oneOrMany = <T extends zm.ZodMiniType>(item: T): zm.ZodMiniUnion<[T, zm.ZodMiniArray<T>]> =>
  zm.union([item, zm.array(item)]);

const required = <T extends zm.ZodMiniType>(schema: T, description: string): T =>
  schema.check(zm.describe(description));
const optional = <T extends zm.ZodMiniType>(schema: T, description: string): zm.ZodMiniOptional<T> =>
  required(zm.optional(schema), description);

const wholeNumber = zm.int().check(zm.gte(1));
const word = zm.string().check(zm.minLength(1));
const words = oneOrMany(word);
const amount = zm.number().check(zm.gte(0));
const day = zm.union([word, codeOnly<Date>((value) => value instanceof Date, 'Date')]);
const regex = zm.union([word, codeOnly<RegExp>((value) => value instanceof RegExp, 'RegExp')]);
const example = zm.union([
  zm.string(),
  zm.strictObject({ code: zm.string(), file: zm.optional(word), count: zm.optional(amount) }),
]);

const ruleFields = {
  id: required(word, 'Unique name. Repeat it in a later or deeper config to change the rule.'),
  title: optional(zm.string(), 'Shown in reports. Required where the rule is first defined.'),
  debtScore: optional(amount, 'The cost of one finding. Required where a debt rule is first defined.'),
  description: optional(zm.string(), 'Why this is debt.'),
  howTo: optional(zm.string(), 'How to fix a finding. Shown when the gate fails.'),
  tags: optional(words, 'Labels for `--tags`.'),
  include: optional(words, 'Only these files. With no matcher, each of them is one finding.'),
  exclude: optional(words, 'Not these files.'),
  enabled: optional(zm.boolean(), '`false` switches the rule off.'),
  severity: optional(
    zm.enum(SEVERITIES),
    '`warning` (default) counts toward the gate. `error`: any added finding fails `compare`. `info`: never gated.',
  ),
  budget: optional(amount, "The most findings allowed in this config's folder. With `maxLines`: lines over."),
  deadline: optional(day, '`YYYY-MM-DD`. After this day (UTC), any finding left fails `check`.'),
  startTrackingDate: optional(day, 'The rule has no point in the history before this date.'),
  cache: optional(zm.boolean(), '`false` if the rule reads more than its file, so that it always runs.'),
  examples: optional(
    zm.strictObject({
      file: zm.optional(word),
      match: zm.optional(zm.array(example)),
      noMatch: zm.optional(zm.array(example)),
    }),
    'Code that must and must not match, run by `nx-debt test`.',
  ),
};

export const ruleSchema = zm.strictObject({
  ...ruleFields,
  text: optional(words, 'Every occurrence of this literal text.'),
  regex: optional(oneOrMany(regex), "Every match. As a string: `'/source/flags'` or a bare source."),
  imports: optional(words, 'Every import, re-export, `import()` or `require()` of the package or a subpath.'),
  pattern: optional(
    oneOrMany(zm.union([word, zm.record(zm.string(), zm.unknown())])),
    'Every match of an ast-grep pattern or rule object.',
  ),
  maxLines: optional(
    wholeNumber,
    'A longer file is one finding, and each line over costs `debtScore`. With `pattern`: each longer node.',
  ),
  matchRule: optional(fn<MatchRule>(), 'Returns how often the rule matches a file, or a list of places.'),
});

export const eslintRuleSchema = zm.strictObject({
  ...ruleFields,
  matchESLintRule: optional(
    fn<MatchESLintRule>(),
    "Returns how often the rule matches ESLint's result for a file.",
  ),
});

const toolName = zm.enum(TOOL_NAMES);

export const toolSchema = zm.strictObject({
  name: optional(toolName, 'A tool that nx-debt knows. Give this or `command`.'),
  args: optional(zm.array(zm.string()), 'More arguments for a named tool.'),
  projects: optional(
    words,
    "For TypeScript: globs of tsconfigs; the `tsconfig.json` of this config's folder by default.",
  ),
  compilerOptions: optional(
    zm.record(zm.string(), zm.unknown()),
    'For TypeScript: options laid over each tsconfig.',
  ),
  command: optional(
    zm.array(zm.string()),
    "A program and its arguments, run without a shell in the config's folder.",
  ),
  format: optional(
    zm.union([zm.enum(['sarif', 'lines']), fn<(stdout: string) => ToolFinding[] | Promise<ToolFinding[]>>()]),
    "How to read the command's stdout. `lines` is `path:line[:column]: message`.",
  ),
  settings: optional(
    words,
    "Globs of more files that hold the tool's rule settings, and so are today's in every revision.",
  ),
});

export const toolRuleSchema = zm.strictObject({
  ...ruleFields,
  tool: optional(
    zm.union([toolName, toolSchema]),
    'The tool whose findings the rule scores: your own installation, with your config.',
  ),
  codes: optional(
    words,
    "Only these of the tool's rule ids. `*` stands for any text, and `!` leaves ids out.",
  ),
});

export const metricSchema = zm.strictObject({
  id: required(word, 'Unique name.'),
  label: optional(zm.string(), 'Shown in reports; the id by default.'),
  debtRules: required(words, 'Ids of the rules that count what is left to migrate.'),
  adoptionRules: required(words, 'Ids of the adoption rules that count what is done.'),
});

export const policySchema = zm.strictObject({
  file: required(word, 'A codingpolicy.yaml, or its folder.'),
  root: optional(word, "The `root` that its rules get; this config's folder by default."),
  debtScore: optional(amount, 'The cost of one finding; 1 by default.'),
});

export const gateConfigSchema = zm.strictObject({
  failOn: optional(
    zm.enum(['increase', 'new', 'never']),
    '`increase`: a project added more score than it fixed. `new`: it added anything. `never` is the default.',
  ),
  strict: optional(
    zm.boolean(),
    'Fails a change that adds a finding and hides it. It holds if the base or the head sets it.',
  ),
  budget: optional(amount, "The highest score allowed in this config's folder."),
});

export const walkConfigSchema = zm.strictObject({
  gitCommand: optional(word, 'A git command, or a line for the shell, that lists revisions.'),
  parser: optional(
    fn<(stdout: string) => Revision[] | Promise<Revision[]>>(),
    'Turns its output into revisions; one per line by default.',
  ),
  limit: optional(wholeNumber, 'How many of them to take; 10 by default.'),
  report: optional(
    zm.strictObject({ packages: zm.optional(zm.record(zm.string(), words)) }),
    '`packages` maps a name to globs, for one series each.',
  ),
});

export const dashboardSchema = zm.strictObject({
  code: optional(
    zm.boolean(),
    '`false` leaves lines of code, and messages that may quote them, out of the page.',
  ),
});

export const limitsSchema = zm.strictObject({
  maxFileBytes: optional(wholeNumber, `Larger files are skipped; ${DEFAULT_LIMITS.maxFileBytes} by default.`),
  ruleTimeoutMs: optional(
    wholeNumber,
    `The time one rule may take on one file; ${DEFAULT_LIMITS.ruleTimeoutMs} by default.`,
  ),
  toolTimeoutMs: optional(
    wholeNumber,
    `The time one run of a tool may take; ${DEFAULT_LIMITS.toolTimeoutMs} by default.`,
  ),
});

export const configSchema = zm.strictObject({
  $schema: optional(zm.string(), 'The JSON Schema, for editors.'),
  extends: optional(
    words,
    'Presets, packages, files and globs. Later entries override earlier ones by rule id.',
  ),
  projectName: optional(zm.string(), 'Names the report.'),
  include: optional(words, 'The files to scan; all by default. Wildcards skip dotfiles.'),
  includes: optional(words, 'The same as `include`.'),
  exclude: optional(words, 'The files to leave out.'),
  excludes: optional(words, 'The same as `exclude`.'),
  useGitIgnore: optional(zm.boolean(), '`false` also scans files that git ignores. Root config only.'),
  gate: optional(gateConfigSchema, 'When `compare` and `check` fail.'),
  fileRules: optional(zm.array(ruleSchema), 'The rules that score debt.'),
  toolRules: optional(zm.array(toolRuleSchema), "Rules that score another tool's findings."),
  adoptionRules: optional(zm.array(ruleSchema), 'Rules that count progress and add no score.'),
  trackAdoptionMetrics: optional(
    zm.array(metricSchema),
    'Pairs rules into migrations with a percentage done.',
  ),
  eslintConfigPath: optional(word, 'The ESLint config for `eslintRules`; by default ESLint finds its own.'),
  eslintRules: optional(zm.array(eslintRuleSchema), "Rules that score ESLint's messages."),
  policies: optional(zm.array(policySchema), 'codingpolicy.yaml files whose rules are scored too.'),
  walkConfig: optional(walkConfigSchema, 'Which revisions `walk` scores. Root config only.'),
  dashboard: optional(dashboardSchema, 'What the dashboard holds. Root config only.'),
  limits: optional(limitsSchema, 'Limits on file size and rule time.'),
});

export type Config = zm.input<typeof configSchema>;
export type RuleConfig = zm.input<typeof ruleSchema>;
export type ESLintRuleConfig = zm.input<typeof eslintRuleSchema>;
export type ToolRuleConfig = zm.input<typeof toolRuleSchema>;
export type ToolConfig = zm.input<typeof toolSchema>;
export type WalkConfig = zm.input<typeof walkConfigSchema>;
export type FailOn = NonNullable<zm.input<typeof gateConfigSchema>['failOn']>;
