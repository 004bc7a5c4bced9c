import * as z from 'zod';
import { checkSchema } from './check';
import { adoptionSchema, namedScoreSchema, reportHeader, ruleInfoSchema, statsSchema } from './shared';

const day = z.string().nullable();
const pace = {
  average: day.describe('The day of zero at the pace of the whole walk; null if not falling.'),
  recent: day.describe('The day of zero at the pace of the last quarter of that time; null if not falling.'),
};

const commitSchema = z.object({
  hash: z.string(),
  subject: z.string(),
  date: z.string().optional(),
  delta: z.number(),
  rules: z.array(namedScoreSchema).describe('Each score is a change, as in the three lists below.'),
  projects: z.array(namedScoreSchema),
  owners: z.array(namedScoreSchema),
  packages: z.array(namedScoreSchema),
});

const revisionSchema = z.object({
  hash: z.string(),
  name: z.string(),
  subject: z.string(),
  date: z.string(),
  score: z.number(),
  rules: z
    .array(z.object({ id: z.string(), count: z.number(), score: z.number() }))
    .describe('A rule is absent before its startTrackingDate.'),
  projects: z.array(namedScoreSchema).describe('The projects that this revision had.'),
  owners: z.array(namedScoreSchema),
  packages: z.array(namedScoreSchema),
  adoption: z.array(adoptionSchema).describe('A metric is absent until all its rules are tracked.'),
  started: z
    .object({
      rules: z.array(namedScoreSchema),
      projects: z.array(namedScoreSchema),
      owners: z.array(namedScoreSchema),
      packages: z.array(namedScoreSchema),
    })
    .optional()
    .describe(
      'The part of each score that comes from rules which no earlier revision tracks. It is no change of the code.',
    ),
  commitCount: z
    .int()
    .optional()
    .describe(
      'The commits since the revision before, along first parents. Absent if that one is not among them.',
    ),
  commits: z
    .array(commitSchema)
    .optional()
    .describe(
      'Those of them that moved the score of a rule that reads one file, oldest first. Absent if they were not scored one by one.',
    ),
});

export const walkSchema = z.object({
  ...reportHeader,
  kind: z.literal('walk'),
  by: z
    .enum(['tag', 'commit', 'day', 'week', 'month'])
    .optional()
    .describe('What a revision stands for. Absent when walkConfig chose them.'),
  rules: z.array(ruleInfoSchema),
  revisions: z.array(revisionSchema).describe('Oldest first.'),
  forecast: z.array(
    z.object({
      rule: z.string().nullable().describe('null stands for the total.'),
      remaining: z
        .number()
        .describe(
          'The score at the newest revision. At 0, both days are when it got there, or else that of the first revision at 0.',
        ),
      ...pace,
      deadline: z
        .object({ date: z.string(), average: z.boolean(), recent: z.boolean() })
        .optional()
        .describe('Whether each pace meets the deadline.'),
    }),
  ),
  adoptionForecast: z.array(z.object({ id: z.string(), ...pace })),
  historyEndsAt: z
    .string()
    .nullable()
    .describe('The oldest commit of a shallow clone, if the walk reached it.'),
  latest: checkSchema.describe('The newest revision in full.'),
  stats: statsSchema.describe('Counts the versions of files that the revisions brought in.'),
});

export type Walk = z.infer<typeof walkSchema>;
export type WalkRevision = z.infer<typeof revisionSchema>;
export type Forecast = Walk['forecast'][number];
export type WalkCommit = z.infer<typeof commitSchema>;
