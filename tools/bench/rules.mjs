// The rules for a generated repository, and for a clone that has no debt.config.mjs.
const counting = (id, debtScore, patterns, rest) => ({
  id,
  title: id,
  debtScore,
  matchRule: ({ countAllOf }) => countAllOf(patterns),
  ...rest,
});
const inTests = { include: '**/*.test.tsx' };

export default {
  include: ['**/src/**/*.{ts,tsx,js}'],
  exclude: ['**/node_modules/**'],
  fileRules: [
    counting('NOTE', 1, [/\b(TODO|FIXME)\b/]),
    counting('SUPPRESSION', 4, ['@ts-ignore', '@ts-expect-error', 'eslint-disable']),
    counting('ANY', 2, [/(:|\bas)\s+any\b/]),
    counting('LOG', 1, [/console\.\w+\(/]),
    counting('COLOUR', 1, [/#[\da-f]{6}\b/i], { exclude: '**/theme/**' }),
    counting('SPACING', 1, ['getSpacing(', '<Spacer.'], { include: '**/*.tsx' }),
    counting('SKIPPED', 4, [/\.skip\(/], inTests),
    counting('TEST_ID', 1, ['ByTestId(', 'fireEvent.'], inTests),
    counting('CAST', 3, ['as unknown as']),
    { id: 'FC', title: 'FC', debtScore: 1, matchRule: ({ findOne }) => findOne('FunctionComponent') },
    { id: 'LONG', title: 'LONG', debtScore: 8, matchRule: ({ content }) => content.split('\n').length > 300 },
    { id: 'JS', title: 'JS', debtScore: 5, include: '**/*.js' },
  ],
};
