/**
 * A rule source yields findings from outside a file's own text. These are the keys that hand a rule to one.
 * The engine has a table with the code of each.
 */
const SOURCE_KEYS = { policy: 'policy', eslint: 'matchESLintRule', tool: 'tool' } as const;

export type SourceName = keyof typeof SOURCE_KEYS | 'typescript' | 'uncached';

export const SOURCE_MATCHERS = Object.values(SOURCE_KEYS);

type Fields = Partial<Record<(typeof SOURCE_MATCHERS)[number], unknown>> & { cache?: boolean };

export function sourceOf(fields: Fields): SourceName | undefined {
  if (fields.tool === 'typescript' || (fields.tool as { name?: string } | undefined)?.name === 'typescript')
    return 'typescript';
  const named = Object.entries(SOURCE_KEYS).find(([, key]) => fields[key] !== undefined)?.[0];
  return (named as SourceName | undefined) ?? (fields.cache === false ? 'uncached' : undefined);
}
