import * as zm from 'zod/mini';
import { isAmountPattern } from '../tools/amount';
import { TOOL_NAMES } from '../tools/named-tools';
import { REACHES, type ToolFinding } from '../tools/tool';
import { regex, ruleFields } from './rule-schemas';
import { fn, optional, words } from './schema-fields';

const toolName = zm.enum(TOOL_NAMES);

export const toolSchema = zm.strictObject({
  name: optional(toolName, 'A tool that nx-debt knows. Give this or `command`.'),
  args: optional(zm.array(zm.string()), 'More arguments for a named tool.'),
  projects: optional(
    words,
    "For TypeScript: globs of tsconfigs; by default, those of every project in this config's folder.",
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
  reach: optional(
    zm.enum(REACHES),
    'What a finding can depend on, and so what is run again after a change. A command sees the `workspace` by default.',
  ),
  settings: optional(
    words,
    "Globs of more files that hold the tool's rule settings, and so are today's in every revision.",
  ),
  env: optional(
    words,
    'For a command: the environment variables that its result depends on. By default, all but those that change from run to run.',
  ),
  prepare: optional(
    zm.union([zm.array(zm.string()), zm.literal(false)]),
    "A command that installs and generates what another revision needs, in a bare copy of it. Without one, its packages are installed with no scripts. `false` gives it today's.",
  ),
  prepareWhen: optional(
    words,
    "Globs of the files that ignored files are generated from, such as a schema. A change of one calls for `prepare`. `[]` takes today's generated files for every revision.",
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
  level: optional(zm.enum(['error', 'warning']), 'Only the findings that the tool itself calls so.'),
  amount: optional(
    regex.check(
      zm.refine(
        isAmountPattern,
        'expected a regular expression with a group around the number, as in /complexity of (\\d+)/',
      ),
    ),
    "A regular expression for the tool's message. Its first group is a number that is the finding's count.",
  ),
});

export type ToolRuleConfig = zm.input<typeof toolRuleSchema>;
export type ToolConfig = zm.input<typeof toolSchema>;
