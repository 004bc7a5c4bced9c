import * as z from 'zod';
import {
  adoptionSchema,
  findingSchema,
  gateSchema,
  locatedFindingSchema,
  namedScoreSchema,
  reportHeader,
  ruleInfoSchema,
  skippedSchema,
  statsSchema,
} from './shared';

export const checkSchema = z.object({
  ...reportHeader,
  kind: z.literal('check'),
  revision: z.object({ hash: z.string(), dirty: z.boolean() }).nullable(),
  score: z.number(),
  rules: z
    .array(
      ruleInfoSchema.extend({
        count: z.number(),
        score: z.number(),
        fixable: z.int().optional().describe('How many of its findings are fixable, if any are.'),
        codes: z
          .array(z.object({ code: z.string(), count: z.number(), score: z.number() }))
          .optional()
          .describe("For a tool rule: its findings by the tool's own rule ids, worst first."),
      }),
    )
    .describe('In config order, also those at zero.'),
  projects: z
    .array(
      namedScoreSchema.extend({
        root: z.string(),
        dependents: z
          .int()
          .optional()
          .describe('Under Nx: how many projects depend on it, directly or through others.'),
      }),
    )
    .describe('By name, also those at zero.'),
  owners: z
    .array(namedScoreSchema)
    .describe(
      'Worst first; empty without CODEOWNERS. A file counts for each of its owners, or for "(unowned)".',
    ),
  files: z
    .array(
      z.object({
        path: z.string(),
        project: z.string(),
        owners: z.array(z.string()).optional(),
        score: z.number(),
        findings: z.array(findingSchema),
      }),
    )
    .describe('The files with findings, worst first.'),
  filesWithFindings: z.int().describe('More than the length of files when --limit-top cut the list.'),
  ignored: z.array(locatedFindingSchema).describe('Dropped from the score by debt-ignore-next-line.'),
  adoption: z.array(adoptionSchema),
  otherMigrations: z
    .array(z.string())
    .optional()
    .describe('Under --rule or --tags: the ids in adoption that have none of the chosen rules.'),
  skipped: z.array(skippedSchema),
  gate: gateSchema,
  stats: statsSchema,
});

export type Check = z.infer<typeof checkSchema>;
