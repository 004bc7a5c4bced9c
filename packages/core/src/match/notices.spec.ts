import { createRuleset } from '../config/ruleset';
import { describeNotices } from './notices';
import { runRules } from './rules.fixture';

const rule = (id, fields) => ({ id, title: id, debtScore: 1, text: 'x', ...fields });
const layer = (folder, ...fileRules) => ({
  folder,
  file: 'c',
  parts: [{ file: 'c', config: { fileRules } }],
});
const ruleset = createRuleset([
  layer('', rule('MOMENT'), rule('OFF', { enabled: false })),
  layer('lib', rule('LOCAL')),
]);

async function warningsFor(...comments) {
  const files = [];
  for (const [index, ids] of comments.entries()) {
    const { notices } = await runRules(rule('MOMENT'), `\n// debt-ignore-next-line${ids}\nx`);
    files.push([`${index}.ts`, notices]);
  }
  return describeNotices(files, ruleset);
}

test('a rule of any config is known, also when it is switched off', async () => {
  expect(await warningsFor(' MOMENT -- a reason', ' OFF, LOCAL')).toEqual([]);
});

test.each([
  [' LOCAL, MOMNET', 'names "MOMNET", which is no rule. Did you mean "MOMENT"?'],
  [
    ' MOMENT because of this',
    'names "because", which is no rule. Write "debt-ignore-next-line RULE -- reason".',
  ],
  ['', 'names no rule. Write "debt-ignore-next-line RULE -- reason".'],
  [' -- a reason', 'names no rule. Write "debt-ignore-next-line RULE -- reason".'],
])('warns of debt-ignore-next-line%s', async (ids, problem) => {
  expect(await warningsFor(ids)).toEqual([`0.ts:2: the ignore comment ${problem}`]);
});

test('many comments make few warnings', async () => {
  expect(await warningsFor(...Array(5).fill(' GONE'))).toEqual([
    expect.stringContaining('0.ts:2, 1.ts:2, 2.ts:2 and 2 more: the ignore comment names "GONE"'),
  ]);
  expect(await warningsFor(...Array.from({ length: 50 }, (_, index) => ` GONE_${index}`))).toHaveLength(11);
});
