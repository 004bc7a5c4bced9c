import { check, code, compare, config, repository, rule } from '@nx-debt/testing';

const fileRules = [
  rule('FILE', { maxLines: 30, include: '**/file*.ts' }),
  rule('FUNCTION', { maxLines: 10, pattern: { kind: 'function_declaration' }, include: '**/fn*.ts' }),
];
const projects = { 'a/project.json': { name: 'a' }, 'b/project.json': { name: 'b' } };
/** A function of two more lines than its body. */
const fn = (name, body) => `function ${name}() {\n${body.replaceAll('export ', '  ')}}\n`;
const [one, two] = [code('one', 25), code('two', 25)];
const start = { 'a/file.ts': one + two, 'a/fn.ts': fn('first', one) + fn('second', code('short', 8)) };

async function change(files) {
  const folder = repository({
    ...config({ fileRules, gate: { failOn: 'increase' } }),
    ...projects,
    ...start,
  });
  folder.write(files);
  const { added, fixed, delta, gate } = await compare(folder, { revision: 'HEAD' });
  const counts = (findings) => findings.map(({ path, count }) => `${path} ${count}`);
  return { added: counts(added), fixed: counts(fixed), delta, passed: gate.passed, reasons: gate.reasons };
}

it('scores the lines over the limit', async () => {
  const { score, files } = await check(repository({ ...config({ fileRules }), ...start }));
  expect(score).toBe(37);
  expect(files.map(({ findings }) => findings)).toMatchObject([
    [{ rule: 'FILE', count: 20, maxLines: 30 }],
    [{ rule: 'FUNCTION', count: 17, maxLines: 10, line: 1, endLine: 27 }],
  ]);
});

it.each([
  ['a file', { 'a/file.ts': one + code('more', 5) + two }, 'a/file.ts 5'],
  [
    'a function',
    { 'a/fn.ts': fn('first', one + code('more', 5)) + fn('second', code('short', 8)) },
    'a/fn.ts 5',
  ],
  [
    'a function that was at the limit',
    { 'a/fn.ts': fn('first', one) + fn('second', code('short', 13)) },
    'a/fn.ts 5',
  ],
])('growing %s adds the new lines', async (_, files, added) => {
  expect(await change(files)).toMatchObject({ added: [added], fixed: [], delta: 5, passed: false });
});

it.each([
  ['a file', { 'a/file.ts': one, 'a/file2.ts': two }, -20],
  [
    'a file into another project',
    { 'a/file.ts': code('one', 10), 'b/file.ts': one.slice(code('one', 10).length) + two },
    -10,
  ],
  [
    'a function',
    { 'a/fn.ts': fn('first', code('one', 5)) + fn('rest', one.slice(code('one', 5).length)) },
    -5,
  ],
])('splitting %s pays off', async (_, files, delta) => {
  expect(await change(files)).toMatchObject({ added: [], delta, passed: true });
});

it.each([
  ['a renamed function', { 'a/fn.ts': fn('renamed', one) }],
  [
    'a function moved to another project',
    { 'a/fn.ts': fn('second', code('short', 8)), 'b/fn.ts': `export ${fn('first', one)}` },
  ],
  ['a file moved behind a re-export', { 'a/file.ts': "export * from 'b';\n", 'b/file.ts': one + two }],
])('%s is no change', async (_, files) => {
  expect(await change(files)).toMatchObject({ added: [], fixed: [], delta: 0, passed: true });
});

it('a long file that is cut does not pay for a new one in another project', async () => {
  expect(await change({ 'a/file.ts': one, 'b/file.ts': code('fresh', 40) })).toMatchObject({
    added: ['b/file.ts 10'],
    fixed: ['a/file.ts 20'],
    passed: false,
  });
});
