import * as z from 'zod';
import { DEFAULT_LIMITS } from '../limits';
import type { MatchESLintRule, MatchRule } from '../match/helper-types';
import { severitySchema } from '../results/shared';

type Revision = string | { hash: string; name?: string; date?: string | number | Date };

/** Marks what only a JS or TS config can hold; the JSON Schema leaves these out. */
const codeOnly = <T>(test: (value: unknown) => boolean, name: string): z.ZodCustom<T, T> =>
  z.custom<T>(test, `expected a ${name}`).meta({ codeOnly: name });
const fn = <T>(): z.ZodCustom<T, T> => codeOnly<T>((value) => typeof value === 'function', 'function');
const oneOrMany = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item)]);

const word = z.string().min(1);
const words = oneOrMany(word);
const amount = z.number().min(0);
const day = z.union([word, codeOnly<Date>((value) => value instanceof Date, 'Date')]);
const regex = z.union([word, codeOnly<RegExp>((value) => value instanceof RegExp, 'RegExp')]);
const example = z.union([
  z.string(),
  z.strictObject({ code: z.string(), file: word.optional(), count: amount.optional() }),
]);

const ruleFields = {
  id: word.describe('Unique name. Repeat it in a later or deeper config to change the rule.'),
  title: z.string().optional().describe('Shown in reports. Required where the rule is first defined.'),
  debtScore: amount
    .optional()
    .describe('The cost of one finding. Required where a debt rule is first defined.'),
  description: z.string().optional().describe('Why this is debt.'),
  howTo: z.string().optional().describe('How to fix a finding. Shown when the gate fails.'),
  tags: words.optional().describe('Labels for `--tags`.'),
  include: words.optional().describe('Only these files. With no matcher, each of them is one finding.'),
  exclude: words.optional().describe('Not these files.'),
  enabled: z.boolean().optional().describe('`false` switches the rule off.'),
  severity: severitySchema
    .optional()
    .describe(
      '`warning` (default) counts toward the gate. `error`: any added finding fails `compare`. `info`: never gated.',
    ),
  budget: amount.optional().describe("The most findings allowed in this config's folder."),
  deadline: day.optional().describe('`YYYY-MM-DD`. After this day (UTC), any finding left fails `check`.'),
  startTrackingDate: day.optional().describe('The rule has no point in the history before this date.'),
  cache: z
    .boolean()
    .optional()
    .describe('`false` if the rule reads more than its file, so that it always runs.'),
  examples: z
    .strictObject({
      file: word.optional(),
      match: z.array(example).optional(),
      noMatch: z.array(example).optional(),
    })
    .optional()
    .describe('Code that must and must not match, run by `nx-debt test`.'),
};

export const ruleSchema = z.strictObject({
  ...ruleFields,
  text: words.optional().describe('Every occurrence of this literal text.'),
  regex: oneOrMany(regex)
    .optional()
    .describe("Every match. As a string: `'/source/flags'` or a bare source."),
  imports: words
    .optional()
    .describe('Every import, re-export, `import()` or `require()` of the package or a subpath.'),
  pattern: oneOrMany(z.union([word, z.record(z.string(), z.unknown())]))
    .optional()
    .describe('Every match of an ast-grep pattern or rule object.'),
  matchRule: fn<MatchRule>().optional().describe('Returns how often the rule matches a file.'),
});

export const eslintRuleSchema = z.strictObject({
  ...ruleFields,
  matchESLintRule: fn<MatchESLintRule>()
    .optional()
    .describe("Returns how often the rule matches ESLint's result for a file."),
});

export const metricSchema = z.strictObject({
  id: word.describe('Unique name.'),
  label: z.string().optional().describe('Shown in reports; the id by default.'),
  debtRules: words.describe('Ids of the rules that count what is left to migrate.'),
  adoptionRules: words.describe('Ids of the adoption rules that count what is done.'),
});

export const policySchema = z.strictObject({
  file: word.describe('A codingpolicy.yaml, or its folder.'),
  root: word.optional().describe("The `root` that its rules get; this config's folder by default."),
  debtScore: amount.optional().describe('The cost of one finding; 1 by default.'),
});

export const gateConfigSchema = z.strictObject({
  failOn: z
    .enum(['increase', 'new', 'never'])
    .optional()
    .describe(
      '`increase`: a project added more score than it fixed. `new`: it added anything. `never` is the default.',
    ),
  budget: amount.optional().describe("The highest score allowed in this config's folder."),
});

export const walkConfigSchema = z.strictObject({
  gitCommand: word.optional().describe('A shell command that lists revisions.'),
  parser: fn<(stdout: string) => Revision[] | Promise<Revision[]>>()
    .optional()
    .describe('Turns its output into revisions; one per line by default.'),
  limit: z.int().min(1).optional().describe('How many of them to take; 10 by default.'),
  report: z
    .strictObject({ packages: z.record(z.string(), words).optional() })
    .optional()
    .describe('`packages` maps a name to globs, for one series each.'),
});

export const limitsSchema = z.strictObject({
  maxFileBytes: z
    .int()
    .min(1)
    .optional()
    .describe(`Larger files are skipped; ${DEFAULT_LIMITS.maxFileBytes} by default.`),
  ruleTimeoutMs: z
    .int()
    .min(1)
    .optional()
    .describe(`The time one rule may take on one file; ${DEFAULT_LIMITS.ruleTimeoutMs} by default.`),
});

export const configSchema = z.strictObject({
  $schema: z.string().optional().describe('The JSON Schema, for editors.'),
  extends: words
    .optional()
    .describe('Presets, packages, files and globs. Later entries override earlier ones by rule id.'),
  projectName: z.string().optional().describe('Names the report.'),
  include: words.optional().describe('The files to scan; all by default. Wildcards skip dotfiles.'),
  includes: words.optional().describe('The same as `include`.'),
  exclude: words.optional().describe('The files to leave out.'),
  excludes: words.optional().describe('The same as `exclude`.'),
  useGitIgnore: z
    .boolean()
    .optional()
    .describe('`false` also scans files that git ignores. Root config only.'),
  gate: gateConfigSchema.optional().describe('When `compare` and `check` fail.'),
  fileRules: z.array(ruleSchema).optional().describe('The rules that score debt.'),
  adoptionRules: z.array(ruleSchema).optional().describe('Rules that count progress and add no score.'),
  trackAdoptionMetrics: z
    .array(metricSchema)
    .optional()
    .describe('Pairs rules into migrations with a percentage done.'),
  eslintConfigPath: word
    .optional()
    .describe('The ESLint config for `eslintRules`; by default ESLint finds its own.'),
  eslintRules: z.array(eslintRuleSchema).optional().describe("Rules that score ESLint's messages."),
  policies: z.array(policySchema).optional().describe('codingpolicy.yaml files whose rules are scored too.'),
  walkConfig: walkConfigSchema.optional().describe('Which revisions `walk` scores. Root config only.'),
  limits: limitsSchema.optional().describe('Limits on file size and rule time.'),
});

export type Config = z.input<typeof configSchema>;
export type RuleConfig = z.input<typeof ruleSchema>;
export type ESLintRuleConfig = z.input<typeof eslintRuleSchema>;
export type WalkConfig = z.input<typeof walkConfigSchema>;
export type FailOn = NonNullable<z.input<typeof gateConfigSchema>['failOn']>;
