import * as z from 'zod';
import {
  gateSchema,
  locatedFindingSchema,
  reportHeader,
  ruleInfoSchema,
  skippedSchema,
  statsSchema,
} from './shared';

const change = { before: z.number(), after: z.number(), delta: z.number() };

const changedFindingSchema = locatedFindingSchema.extend({
  project: z.string(),
  text: z.string().optional().describe('The source line, trimmed and cut to 200 characters.'),
});
const changedFindings = z.array(changedFindingSchema);

export const compareSchema = z.object({
  ...reportHeader,
  kind: z.literal('compare'),
  base: z.object({ ref: z.string(), hash: z.string() }),
  head: z
    .object({ ref: z.string(), hash: z.string().nullable() })
    .describe('ref is the --head revision, "work tree" or "index". For the last two, hash is HEAD.'),
  ...change,
  rules: z
    .array(ruleInfoSchema.extend({ added: z.number(), fixed: z.number() }))
    .describe('In config order, with the number of findings added and fixed.'),
  projects: z
    .array(z.object({ name: z.string(), ...change, added: z.number(), fixed: z.number() }))
    .describe('Those with a changed file. added and fixed are scores: what the gate looks at.'),
  owners: z.array(z.object({ name: z.string(), ...change })),
  files: z
    .array(
      z.object({
        path: z.string(),
        previousPath: z.string().optional(),
        status: z.enum(['created', 'changed', 'renamed', 'deleted']),
        project: z.string(),
        owners: z.array(z.string()).optional(),
        before: z.number(),
        after: z.number(),
      }),
    )
    .describe('The changed files that the config covers, by path.'),
  added: changedFindings,
  fixed: changedFindings.describe('With the path and line that they had in the base.'),
  movedIntoScope: changedFindings.describe('Old code that a rule now covers: in delta, but not added.'),
  movedOutOfScope: changedFindings.describe('Code that a rule no longer covers: in delta, but not fixed.'),
  ignored: changedFindings.describe('Findings that this change put under debt-ignore-next-line.'),
  configChanged: z
    .array(z.string())
    .describe('The debt configs, and files they use, that this change edits.'),
  skipped: z.array(skippedSchema),
  gate: gateSchema,
  stats: statsSchema,
});

export type Compare = z.infer<typeof compareSchema>;
export type ChangedFinding = z.infer<typeof changedFindingSchema>;
