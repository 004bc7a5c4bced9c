import { compare, repository, rule, toolConfig, withPackages } from '@nx-debt/testing';

const IMPORT = "import { get } from 'lodash';\n";
const USE = "export const name = get(user, 'name');\n";
const OTHER = "export const size = get(file, 'size');\n";
const KEPT =
  'export const first = 1;\nexport const second = 2;\nexport const third = 3;\nexport const fourth = 4;\n';

const reasons = async (folder, options = {}) =>
  (await compare(folder, { expectPaid: true, paths: ['a/a.js'], ...options })).gate.reasons;

it('does not take a finding for paid that went to another file', async () => {
  const base = { 'a/a.js': IMPORT + USE + KEPT, 'a/b.js': IMPORT + OTHER + 'b();\n', 'a/c.js': 'c();\n' };
  const folder = repository({
    'debt.config.json': { include: 'a/**', fileRules: [rule('LODASH', { uses: 'lodash' })] },
    ...base,
  });
  const after = (files) => reasons(folder.write({ ...base, ...files }));
  expect(await after({ 'a/a.js': KEPT, 'a/b.js': base['a/b.js'] + USE })).toEqual([
    'Not paid: the change moves 1 finding to a/b.js.',
  ]);
  const wrapped = {
    'a/a.js': base['a/a.js'].replace('lodash', './c'),
    'a/c.js': "export { get } from 'lodash';\n",
  };
  expect(await after(wrapped)).toEqual(['Not paid: the change moves 1 finding to a/c.js.']);
  // Debt that moves between other files is no part of the task.
  const paid = { 'a/a.js': `export const name = user.name;\n${KEPT}`, 'a/b.js': 'b();\n' };
  expect(await after({ ...paid, 'a/c.js': `${IMPORT + OTHER}c();\n` })).toEqual([]);
});

it("does not take a finding for paid that the tool's settings switch off", async () => {
  const settings = (rules) => ({ 'eslint.config.mjs': `export default [{ rules: { ${rules} } }];` });
  const folder = withPackages({
    ...toolConfig('eslint', {}, { include: 'a/**' }),
    ...settings("'no-eval': 1"),
    'a/a.js': 'eval(a);\n',
  });
  expect(await reasons(folder.write(settings('')))).toEqual([
    'Not paid: the change hides 1 finding, in a/a.js.',
  ]);
  expect(await reasons(folder.write({ ...settings("'no-eval': 2"), 'a/a.js': 'a();\n' }))).toEqual([]);
});
