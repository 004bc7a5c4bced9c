// zod's small build loads in half the time, and every cold run loads this file.
import * as z from 'zod/mini';
import { DEFAULT_LIMITS } from '../limits';
import type { MatchESLintRule, MatchRule } from '../match/helper-types';
import { SEVERITIES } from './values';

type Revision = string | { hash: string; name?: string; date?: string | number | Date };

/** Marks what only a JS or TS config can hold; the JSON Schema leaves these out. */
const codeOnly = <T>(test: (value: unknown) => boolean, name: string): z.ZodMiniCustom<T, T> =>
  z.custom<T>(test, `expected a ${name}`).check(z.meta({ codeOnly: name }));
const fn = <T>(): z.ZodMiniCustom<T, T> => codeOnly<T>((value) => typeof value === 'function', 'function');
const oneOrMany = <T extends z.ZodMiniType>(item: T): z.ZodMiniUnion<[T, z.ZodMiniArray<T>]> =>
  z.union([item, z.array(item)]);

const required = <T extends z.ZodMiniType>(schema: T, description: string): T =>
  schema.check(z.describe(description));
const optional = <T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> =>
  required(z.optional(schema), description);

const wholeNumber = z.int().check(z.gte(1));
const word = z.string().check(z.minLength(1));
const words = oneOrMany(word);
const amount = z.number().check(z.gte(0));
const day = z.union([word, codeOnly<Date>((value) => value instanceof Date, 'Date')]);
const regex = z.union([word, codeOnly<RegExp>((value) => value instanceof RegExp, 'RegExp')]);
const example = z.union([
  z.string(),
  z.strictObject({ code: z.string(), file: z.optional(word), count: z.optional(amount) }),
]);

const ruleFields = {
  id: required(word, 'Unique name. Repeat it in a later or deeper config to change the rule.'),
  title: optional(z.string(), 'Shown in reports. Required where the rule is first defined.'),
  debtScore: optional(amount, 'The cost of one finding. Required where a debt rule is first defined.'),
  description: optional(z.string(), 'Why this is debt.'),
  howTo: optional(z.string(), 'How to fix a finding. Shown when the gate fails.'),
  tags: optional(words, 'Labels for `--tags`.'),
  include: optional(words, 'Only these files. With no matcher, each of them is one finding.'),
  exclude: optional(words, 'Not these files.'),
  enabled: optional(z.boolean(), '`false` switches the rule off.'),
  severity: optional(
    z.enum(SEVERITIES),
    '`warning` (default) counts toward the gate. `error`: any added finding fails `compare`. `info`: never gated.',
  ),
  budget: optional(amount, "The most findings allowed in this config's folder."),
  deadline: optional(day, '`YYYY-MM-DD`. After this day (UTC), any finding left fails `check`.'),
  startTrackingDate: optional(day, 'The rule has no point in the history before this date.'),
  cache: optional(z.boolean(), '`false` if the rule reads more than its file, so that it always runs.'),
  examples: optional(
    z.strictObject({
      file: z.optional(word),
      match: z.optional(z.array(example)),
      noMatch: z.optional(z.array(example)),
    }),
    'Code that must and must not match, run by `nx-debt test`.',
  ),
};

export const ruleSchema = z.strictObject({
  ...ruleFields,
  text: optional(words, 'Every occurrence of this literal text.'),
  regex: optional(oneOrMany(regex), "Every match. As a string: `'/source/flags'` or a bare source."),
  imports: optional(words, 'Every import, re-export, `import()` or `require()` of the package or a subpath.'),
  pattern: optional(
    oneOrMany(z.union([word, z.record(z.string(), z.unknown())])),
    'Every match of an ast-grep pattern or rule object.',
  ),
  matchRule: optional(fn<MatchRule>(), 'Returns how often the rule matches a file.'),
});

export const eslintRuleSchema = z.strictObject({
  ...ruleFields,
  matchESLintRule: optional(
    fn<MatchESLintRule>(),
    "Returns how often the rule matches ESLint's result for a file.",
  ),
});

export const metricSchema = z.strictObject({
  id: required(word, 'Unique name.'),
  label: optional(z.string(), 'Shown in reports; the id by default.'),
  debtRules: required(words, 'Ids of the rules that count what is left to migrate.'),
  adoptionRules: required(words, 'Ids of the adoption rules that count what is done.'),
});

export const policySchema = z.strictObject({
  file: required(word, 'A codingpolicy.yaml, or its folder.'),
  root: optional(word, "The `root` that its rules get; this config's folder by default."),
  debtScore: optional(amount, 'The cost of one finding; 1 by default.'),
});

export const gateConfigSchema = z.strictObject({
  failOn: optional(
    z.enum(['increase', 'new', 'never']),
    '`increase`: a project added more score than it fixed. `new`: it added anything. `never` is the default.',
  ),
  budget: optional(amount, "The highest score allowed in this config's folder."),
});

export const walkConfigSchema = z.strictObject({
  gitCommand: optional(word, 'A shell command that lists revisions.'),
  parser: optional(
    fn<(stdout: string) => Revision[] | Promise<Revision[]>>(),
    'Turns its output into revisions; one per line by default.',
  ),
  limit: optional(wholeNumber, 'How many of them to take; 10 by default.'),
  report: optional(
    z.strictObject({ packages: z.optional(z.record(z.string(), words)) }),
    '`packages` maps a name to globs, for one series each.',
  ),
});

export const limitsSchema = z.strictObject({
  maxFileBytes: optional(wholeNumber, `Larger files are skipped; ${DEFAULT_LIMITS.maxFileBytes} by default.`),
  ruleTimeoutMs: optional(
    wholeNumber,
    `The time one rule may take on one file; ${DEFAULT_LIMITS.ruleTimeoutMs} by default.`,
  ),
});

export const configSchema = z.strictObject({
  $schema: optional(z.string(), 'The JSON Schema, for editors.'),
  extends: optional(
    words,
    'Presets, packages, files and globs. Later entries override earlier ones by rule id.',
  ),
  projectName: optional(z.string(), 'Names the report.'),
  include: optional(words, 'The files to scan; all by default. Wildcards skip dotfiles.'),
  includes: optional(words, 'The same as `include`.'),
  exclude: optional(words, 'The files to leave out.'),
  excludes: optional(words, 'The same as `exclude`.'),
  useGitIgnore: optional(z.boolean(), '`false` also scans files that git ignores. Root config only.'),
  gate: optional(gateConfigSchema, 'When `compare` and `check` fail.'),
  fileRules: optional(z.array(ruleSchema), 'The rules that score debt.'),
  adoptionRules: optional(z.array(ruleSchema), 'Rules that count progress and add no score.'),
  trackAdoptionMetrics: optional(
    z.array(metricSchema),
    'Pairs rules into migrations with a percentage done.',
  ),
  eslintConfigPath: optional(word, 'The ESLint config for `eslintRules`; by default ESLint finds its own.'),
  eslintRules: optional(z.array(eslintRuleSchema), "Rules that score ESLint's messages."),
  policies: optional(z.array(policySchema), 'codingpolicy.yaml files whose rules are scored too.'),
  walkConfig: optional(walkConfigSchema, 'Which revisions `walk` scores. Root config only.'),
  limits: optional(limitsSchema, 'Limits on file size and rule time.'),
});

export type Config = z.input<typeof configSchema>;
export type RuleConfig = z.input<typeof ruleSchema>;
export type ESLintRuleConfig = z.input<typeof eslintRuleSchema>;
export type WalkConfig = z.input<typeof walkConfigSchema>;
export type FailOn = NonNullable<z.input<typeof gateConfigSchema>['failOn']>;
