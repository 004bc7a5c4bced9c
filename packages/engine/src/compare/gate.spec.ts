import { TODO, code, compare, config, repository, rule } from '@nx-debt/testing';

const base = {
  'a/project.json': { name: 'a' },
  'b/project.json': { name: 'b' },
  'a/old.ts': `${code('a')}// TODO first old note\n`,
  'b/old.ts': `${code('b')}// TODO second stale remark\n`,
};
const adds = { 'a/new.ts': '// TODO brand fresh idea\n' };
const paysInA = { 'a/old.ts': code('a') };
const paysInB = { 'b/old.ts': code('b') };
const increase = config();
const budgeted = (budget) => config({ gate: { failOn: 'never', budget } });
const never = { failOn: 'never' };

it.each([
  ['never', config({ gate: { failOn: 'never' } }), adds, []],
  ['increase, by default', increase, adds, ['a adds more debt than it pays off: score 1 added, 0 fixed.']],
  ['increase, paid off in the project', increase, { ...adds, ...paysInA }, []],
  [
    'increase, paid off in another project',
    increase,
    { ...adds, ...paysInB },
    [expect.stringMatching(/^a adds more/)],
  ],
  [
    'increase, paid off in a renamed project',
    increase,
    { ...adds, ...paysInA, 'a/project.json': { name: 'renamed' } },
    [],
  ],
  [
    'new',
    config({ gate: { failOn: 'new' } }),
    { ...adds, ...paysInA },
    ['a adds 1 finding, and its gate allows none.'],
  ],
  [
    "a project's own failOn",
    { ...increase, 'a/debt.config.json': { gate: { failOn: 'never' } } },
    { ...adds, 'b/new.ts': 'TODO x' },
    [expect.stringMatching(/^b adds/)],
  ],
  [
    'severity error',
    config({ fileRules: [{ ...TODO, severity: 'error' }] }),
    { ...adds, ...paysInA },
    ['a adds 1 finding of TODO, whose severity is error.'],
  ],
  [
    'severity info',
    config({ gate: { failOn: 'new', budget: 0 }, fileRules: [{ ...TODO, severity: 'info' }] }),
    adds,
    [],
  ],
  ['a budget that is kept', budgeted(3), adds, []],
  [
    'a budget that is passed',
    budgeted(2),
    adds,
    ['The score is 3, over its budget of 2. This change raises it by 1.'],
  ],
  ['a budget that was passed before', budgeted(0), { ...adds, ...paysInB }, []],
  [
    "a project's budget",
    { ...config({ gate: never }), 'a/debt.config.json': { gate: { budget: 1 } } },
    adds,
    [expect.stringMatching(/^The score in a is 2/)],
  ],
  [
    "a rule's budget",
    config({ gate: never, fileRules: [{ ...TODO, budget: 2 }] }),
    adds,
    [expect.stringMatching(/^TODO has 3 findings, over/)],
  ],
])('%s', async (_, configs, edit, reasons) => {
  const { gate } = await compare(repository({ ...base, ...configs }).write(edit), { revision: 'HEAD' });
  expect(gate).toMatchObject({ passed: reasons.length === 0, reasons });
});

it('lets failOn override the config, and rejects a value that it does not know', async () => {
  const folder = repository({ ...base, ...increase }).write(adds);
  expect((await compare(folder, { revision: 'HEAD', failOn: 'never' })).gate.passed).toBe(true);
  await expect(compare(folder, { revision: 'HEAD', failOn: 'New' })).rejects.toThrow('failOn must be one of');
});

it('narrows to an owner or a rule after pairing, so a move still blames nobody', async () => {
  const fileRules = [TODO, rule('FIXME', { text: 'FIXME' })];
  const folder = repository({ ...base, ...config({ fileRules }), CODEOWNERS: '/a/ @ann\n/b/ @bee\n' });
  folder.move('a/old.ts', 'b/moved.ts').write({ 'a/new.ts': 'FIXME' });
  expect(await compare(folder, { revision: 'HEAD', owner: '@bee' })).toMatchObject({
    added: [],
    delta: 1,
    owners: [{ name: '@bee', delta: 1 }],
  });
  expect(await compare(folder, { revision: 'HEAD', rule: 'TODO' })).toMatchObject({ added: [], delta: 0 });
});

it('names the edited files that the config uses', async () => {
  const folder = repository({
    ...base,
    ...config({ extends: './rules.yaml' }),
    'rules.yaml': 'gate: { failOn: new }',
    'a/debt.config.yaml': 'include: "*"',
  });
  folder.write({ 'rules.yaml': 'gate: { failOn: never }' }).remove('a/debt.config.yaml');
  expect((await compare(folder, { revision: 'HEAD' })).configChanged).toEqual([
    'a/debt.config.yaml',
    'rules.yaml',
  ]);
});
