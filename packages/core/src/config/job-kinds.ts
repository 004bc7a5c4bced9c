/** A job yields findings from outside a file's own text. These are the keys that hand a rule to each kind of job. */
const JOB_KEYS = { policy: 'policy', eslint: 'matchESLintRule', tool: 'tool' } as const;

export type JobKind = keyof typeof JOB_KEYS | 'uncached';

export const JOB_MATCHERS = Object.values(JOB_KEYS);

type Fields = Partial<Record<(typeof JOB_MATCHERS)[number], unknown>> & { cache?: boolean };

export function jobKindOf(fields: Fields): JobKind | undefined {
  const named = Object.entries(JOB_KEYS).find(([, key]) => fields[key] !== undefined)?.[0];
  return (named as JobKind | undefined) ?? (fields.cache === false ? 'uncached' : undefined);
}
