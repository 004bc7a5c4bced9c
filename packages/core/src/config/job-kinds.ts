/**
 * A rule source yields findings from outside a file's own text. These are the keys that hand a rule to one.
 * The engine has a table with the code of each.
 */
const JOB_KEYS = { policy: 'policy', eslint: 'matchESLintRule', tool: 'tool' } as const;

export type JobKind = keyof typeof JOB_KEYS | 'typescript' | 'uncached';

export const JOB_MATCHERS = Object.values(JOB_KEYS);

type Fields = Partial<Record<(typeof JOB_MATCHERS)[number], unknown>> & { cache?: boolean };

export function sourceOf(fields: Fields): JobKind | undefined {
  if (fields.tool === 'typescript' || (fields.tool as { name?: string } | undefined)?.name === 'typescript')
    return 'typescript';
  const named = Object.entries(JOB_KEYS).find(([, key]) => fields[key] !== undefined)?.[0];
  return (named as JobKind | undefined) ?? (fields.cache === false ? 'uncached' : undefined);
}
