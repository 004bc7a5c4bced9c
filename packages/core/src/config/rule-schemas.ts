import * as zm from 'zod/mini';
import type { FixFunction, MatchESLintRule, MatchRule } from '../match/helper-types';
import {
  amount,
  codeOnly,
  fn,
  oneOrMany,
  optional,
  required,
  wholeNumber,
  word,
  words,
} from './schema-fields';
import { SEVERITIES } from './values';

const day = zm.union([word, codeOnly<Date>((value) => value instanceof Date, 'Date')]);
export const regex = zm.union([word, codeOnly<RegExp>((value) => value instanceof RegExp, 'RegExp')]);
const example = zm.union([
  zm.string(),
  zm.strictObject({ code: zm.string(), file: zm.optional(word), count: zm.optional(amount) }),
]);

const fixText = zm.union([zm.string(), fn<FixFunction>()]);
const fixExample = zm.array(zm.string()).check(zm.minLength(2), zm.maxLength(2));
const use = zm.union([word, zm.strictObject({ from: words, names: zm.optional(words) })]);

export const ruleFields = {
  id: required(word, 'Unique name. Repeat it in a later or deeper config to change the rule.'),
  title: optional(zm.string(), 'Shown in reports. Required where the rule is first defined.'),
  debtScore: optional(
    amount,
    'The cost of one finding. Required where a debt rule is first defined, but for a blocker.',
  ),
  description: optional(zm.string(), 'Why this is debt.'),
  howTo: optional(
    zm.string(),
    'How to fix a finding. Shown when the gate fails, under `--rule`, and in tasks.',
  ),
  tags: optional(words, 'Labels for `--tags`.'),
  include: optional(words, 'Only these files. With no matcher, each of them is one finding.'),
  exclude: optional(words, 'Not these files.'),
  enabled: optional(zm.boolean(), '`false` switches the rule off.'),
  severity: optional(
    zm.enum(SEVERITIES),
    '`warning` (default) counts toward the gate. `error`: any added finding fails `compare`. `blocker`: none may exist, old or new. `info`: never gated.',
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
      fix: zm.optional(zm.array(fixExample)),
    }),
    'Code that must and must not match, and pairs of code before and after the fix, run by `nx-debt test`.',
  ),
};

export const ruleSchema = zm.strictObject({
  ...ruleFields,
  text: optional(words, 'Every occurrence of this literal text.'),
  regex: optional(oneOrMany(regex), "Every match. As a string: `'/source/flags'` or a bare source."),
  imports: optional(words, 'Every import, re-export, `import()` or `require()` of the package or a subpath.'),
  uses: optional(
    oneOrMany(use),
    'Every reference to a name imported from the package or a subpath. `{ from, names }`: only these names.',
  ),
  pattern: optional(
    oneOrMany(zm.union([word, zm.record(zm.string(), zm.unknown())])),
    'Every match of an ast-grep pattern or rule object.',
  ),
  from: optional(words, "Only the matches in which the pattern's first name is imported from this package."),
  maxLines: optional(
    wholeNumber,
    'A longer file is one finding, and each line over costs `debtScore`. With `pattern`: each longer node.',
  ),
  matchRule: optional(fn<MatchRule>(), 'Returns how often the rule matches a file, or a list of places.'),
  fix: optional(
    zm.union([...fixText.def.options, zm.strictObject({ with: fixText, import: zm.optional(words) })]),
    'What `nx-debt fix` writes in place of a finding. `{ with, import }` also adds an import.',
  ),
});

export const eslintRuleSchema = zm.strictObject({
  ...ruleFields,
  matchESLintRule: optional(
    fn<MatchESLintRule>(),
    "Returns how often the rule matches ESLint's result for a file.",
  ),
});

export type RuleConfig = zm.input<typeof ruleSchema>;
export type ESLintRuleConfig = zm.input<typeof eslintRuleSchema>;
