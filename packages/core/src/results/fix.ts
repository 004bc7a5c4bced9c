import * as z from 'zod';
import { locatedFindingSchema, reportHeader, skippedSchema } from './shared';

const fixedFindingSchema = locatedFindingSchema.extend({ project: z.string() });

export const fixSchema = z.object({
  ...reportHeader,
  kind: z.literal('fix'),
  fixed: z.array(fixedFindingSchema).describe('At the places that they had.'),
  left: z
    .array(fixedFindingSchema.extend({ reason: z.string() }))
    .describe('At their places in the files as they are now.'),
  files: z.array(z.string()).describe('The paths that were written, or under --dry-run would be.'),
  diff: z.string().optional().describe('Under --dry-run: the changes, as a unified diff.'),
  skipped: z.array(skippedSchema),
});

export type Fix = z.infer<typeof fixSchema>;
