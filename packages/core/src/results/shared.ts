import * as z from 'zod';
import { SEVERITIES } from '../config/values';

const severitySchema = z.enum(SEVERITIES);

export const findingSchema = z.object({
  rule: z.string(),
  line: z.int().min(1).optional().describe('Absent when the finding has no place in the file.'),
  column: z.int().min(1).optional().describe('In UTF-16 units, from 1.'),
  endLine: z.int().min(1).optional().describe('Absent when only the start is known.'),
  endColumn: z.int().min(1).optional().describe('The first column after the finding.'),
  count: z
    .number()
    .describe(
      '1; the number of matches when the finding has no place; with maxLines, the lines over it; with isAmount, the amount.',
    ),
  score: z.number().describe("count times the rule's debtScore in this file's folder."),
  fingerprint: z.string().describe('Unique in a report, and unchanged when lines shift.'),
  code: z.string().optional().describe("The tool's own id of the rule that it breaks."),
  message: z.string().optional().describe('What the rule or its tool said.'),
  fixable: z
    .literal(true)
    .optional()
    .describe(
      'Its rule has a fix, or ESLint offers one. `nx-debt fix` may still leave it, and then says why.',
    ),
  maxLines: z.int().optional().describe('The size limit that the file or node is over.'),
  isAmount: z.literal(true).optional().describe("Its count is a number from the tool's message."),
});

export const locatedFindingSchema = findingSchema.extend({ path: z.string() });

export const ruleInfoSchema = z.object({
  id: z.string(),
  title: z.string(),
  debtScore: z.number(),
  severity: severitySchema,
  tags: z.array(z.string()),
  description: z.string().optional(),
  howTo: z.string().optional(),
  budget: z.number().optional(),
  deadline: z.string().optional(),
  maxLines: z.int().optional().describe('Set for a size limit, whose counts are lines over it.'),
  isAmount: z.literal(true).optional().describe("Its counts are numbers from the tool's messages."),
});

export const gateSchema = z.object({
  passed: z.boolean(),
  reasons: z.array(z.string()),
  failures: z
    .array(
      z.object({
        kind: z.enum([
          'increase',
          'new',
          'severity',
          'blocker',
          'rule-budget',
          'budget',
          'deadline',
          'hidden',
          'unpaid',
        ]),
        reason: z.string(),
        projects: z.array(z.string()).describe('The projects that fail for this reason.'),
        rules: z.array(z.string()).describe('The rules whose findings caused it, worst first.'),
      }),
    )
    .describe('One entry for each of reasons.'),
});

export const adoptionSchema = z.object({
  id: z.string(),
  label: z.string(),
  debt: z.number().describe("Findings of the metric's debtRules."),
  adopted: z.number().describe("Matches of the metric's adoptionRules."),
});

export const skippedSchema = z.object({ path: z.string(), reason: z.string() });

export const statsSchema = z.object({ files: z.int(), scanned: z.int(), cached: z.int() });

export const namedScoreSchema = z.object({ name: z.string(), score: z.number() });

export const reportHeader = {
  schemaVersion: z.literal(1),
  name: z.string().optional().describe("The config's projectName."),
  workspace: z
    .string()
    .describe('The workspace root from the repository root, such as "web"; "" when they are the same.'),
  warnings: z.array(z.string()),
};

export type Severity = z.infer<typeof severitySchema>;
export type Finding = z.infer<typeof findingSchema>;
export type RuleInfo = z.infer<typeof ruleInfoSchema>;
export type Gate = z.infer<typeof gateSchema>;
export type GateFailure = Gate['failures'][number];
export type Adoption = z.infer<typeof adoptionSchema>;
export type Skipped = z.infer<typeof skippedSchema>;
export type Stats = z.infer<typeof statsSchema>;
