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

const hiddenFindingSchema = changedFindingSchema.extend({
  cause: z
    .enum(['ignore', 'generated', 'path', 'config', 'skipped', 'unproven'])
    .describe(
      "An ignore comment; a mark of generated code; a path that the rule does not cover; an edit of the config; a file that is now too large, unreadable or binary; or no proof that a tool's vanished finding was fixed.",
    ),
  isNew: z.boolean().describe('The change also wrote it. Otherwise the base had it, and scored it.'),
  hasReason: z
    .boolean()
    .optional()
    .describe('Whether its ignore comment gives a reason, or the change accepts it.'),
  reason: z.string().optional().describe('The reason with which the change accepts it.'),
});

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
        previousProject: z.string().optional().describe('If the file moved from another project.'),
        previousOwners: z.array(z.string()).optional().describe('If the file moved from other owners.'),
        before: z.number(),
        after: z.number(),
      }),
    )
    .describe('The changed files that the config covers, by path.'),
  added: changedFindings.describe('With every finding of a blocker in what the change reaches, old or new.'),
  accepted: z
    .array(changedFindingSchema.extend({ reason: z.string() }))
    .optional()
    .describe('New findings that the change accepts, with the reason: in delta, but not added.'),
  fixed: changedFindings.describe('With the path and line that they had in the base.'),
  movedIntoScope: changedFindings.describe('Old code that a rule now covers: in delta, but not added.'),
  hidden: z
    .array(hiddenFindingSchema)
    .optional()
    .describe('Findings that the change put out of sight, at their place in the head. They are never fixed.'),
  configChanged: z
    .array(z.string())
    .describe('The debt configs, and files they use, that this change edits.'),
  toolSettingsChanged: z
    .array(z.string())
    .optional()
    .describe("Those of configChanged that are only a tool's own settings, such as an ESLint config."),
  switchedOn: z
    .array(z.object({ rule: z.string(), count: z.number(), score: z.number() }))
    .optional()
    .describe(
      "The old findings that the change's edit of the config or of a tool's settings brings into the score, in all files, by rule, worst first. They are neither added nor in delta.",
    ),
  skipped: z.array(skippedSchema),
  gate: gateSchema,
  stats: statsSchema,
});

export type Compare = z.infer<typeof compareSchema>;
export type ChangedFinding = z.infer<typeof changedFindingSchema>;
export type AcceptedFinding = NonNullable<Compare['accepted']>[number];
export type HiddenFinding = z.infer<typeof hiddenFindingSchema>;
export type HiddenCause = HiddenFinding['cause'];
