import * as zm from 'zod/mini';
import { DEFAULT_LIMITS } from '../limits';
import { eslintRuleSchema, ruleSchema } from './rule-schemas';
import { toolRuleSchema } from './tool-schemas';
import { amount, fn, optional, required, wholeNumber, word, words } from './schema-fields';

type Revision = string | { hash: string; name?: string; date?: string | number | Date };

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
    '`increase` (default): a project added more score than it fixed. `new`: it added anything. `never`: neither fails.',
  ),
  strict: optional(
    zm.boolean(),
    '`false` passes a change that adds a finding and hides it, if the base says so too.',
  ),
  accept: optional(zm.boolean(), '`false`, in the base or today, lets no change accept debt.'),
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
  include: optional(words, "The files to scan; all by default. A folder's name means all that is in it."),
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
export type WalkConfig = zm.input<typeof walkConfigSchema>;
export type FailOn = NonNullable<zm.input<typeof gateConfigSchema>['failOn']>;
