import { check, compare, config, library, rule, withPackages } from '@nx-debt/testing';

const LINT = { id: 'LINT', title: 'Lint', severity: 'blocker', level: 'error', tool: 'eslint' };
const TYPES = { id: 'TYPES', title: 'Types', severity: 'blocker', tool: 'typescript' };
const OPTIONS = { types: [], lib: ['es5'], skipLibCheck: true, strict: false };
const kinds = ({ gate }) => gate.failures.map(({ kind, rules }) => `${kind} ${rules}`);
const eslintConfig = (rules) => `export default [{ rules: ${JSON.stringify(rules)} }];`;
const lockfile = (version) => ({
  'package-lock.json': { lockfileVersion: 3, packages: { 'node_modules/lint-rules': { version } } },
});

const workspace = (toolRules, files) =>
  withPackages({
    ...config({ include: '**/*.{js,ts}', fileRules: [], toolRules }),
    'eslint.config.mjs': eslintConfig({ 'no-debugger': 2 }),
    'package.json': { workspaces: ['*'] },
    'app/package.json': { name: 'app' },
    'shared/package.json': { name: 'shared' },
    ...files,
  });

it.each([
  ['alone', [LINT]],
  ['beside a ratchet', [LINT, rule('WARN', { tool: 'eslint', level: 'warning' })]],
  ['that sees one file', [{ ...LINT, tool: { name: 'oxlint', args: ['-D', 'no-debugger'], reach: 'file' } }]],
])('takes a change of packages to reach all files of a blocker %s', async (_, toolRules) => {
  // An update of the linter finds this, and both sides are judged with today's linter.
  const folder = workspace(toolRules, { ...lockfile('1'), 'app/a.js': 'debugger;\n' });
  expect(kinds(await compare(folder.write(lockfile('2'))))).toEqual(['blocker LINT']);
});

it("fails a stricter config that another project's imports", async () => {
  const folder = workspace([LINT], {
    'shared/eslint.config.mjs': eslintConfig({}),
    'app/eslint.config.mjs': "export { default } from '../shared/eslint.config.mjs';",
    'app/a.js': 'debugger;\n',
  });
  folder.write({ 'shared/eslint.config.mjs': eslintConfig({ 'no-debugger': 2 }) });
  expect(kinds(await compare(folder))).toEqual(['blocker LINT']);
});

it("fails a stricter tsconfig that another project's extends", async () => {
  const folder = workspace([TYPES], {
    'shared/tsconfig.base.json': { compilerOptions: OPTIONS },
    'app/tsconfig.json': { extends: '../shared/tsconfig.base.json' },
    'app/a.ts': 'export const a = (it) => it;\n',
  });
  folder.write({ 'shared/tsconfig.base.json': { compilerOptions: { ...OPTIONS, strict: true } } });
  expect(kinds(await compare(folder))).toEqual(['blocker TYPES']);
});

it('checks a tsconfig that a command which is no compiler is given', async () => {
  const other = rule('OTHER', { tool: { command: ['node', '-e', '', 'app'], format: 'lines' } });
  const folder = workspace([TYPES, other], {
    'app/tsconfig.json': { compilerOptions: OPTIONS },
    'app/a.ts': "export const a: number = '';\n",
  });
  expect(kinds(await check(folder))).toEqual(['blocker TYPES']);
});

it('judges the index, a commit and the work tree each by its own text', async () => {
  const folder = workspace([LINT], { 'app/a.js': '' });
  folder.write({ 'app/a.js': 'debugger;\n' }).git('add', '.');
  folder.write({ 'app/a.js': 'fine();\n' });
  expect(kinds(await compare(folder, { staged: true }))).toEqual(['blocker LINT']);
  folder.git('commit', '-qm', 'staged');
  expect(kinds(await compare(folder, { revision: 'HEAD~', head: 'HEAD' }))).toEqual(['blocker LINT']);
  expect(kinds(await compare(folder, { revision: 'HEAD~' }))).toEqual([]);
});

it("lets a finding through under the tool's comment only with a reason, also after a rename", async () => {
  const silenced = (reason) => `// eslint-disable-next-line no-debugger${reason}\ndebugger;\n`;
  const folder = workspace([LINT], { 'app/old.js': silenced('') }).move('app/old.js', 'app/moved.js');
  expect(kinds(await compare(folder.write({ 'app/a.js': silenced(' -- needed') })))).toEqual([]);
  expect(kinds(await compare(folder.write({ 'app/a.js': `other();\n${silenced('')}` })))).toEqual([
    'hidden LINT',
  ]);
});

it('fails a file that moves into a project where its rule is a blocker', async () => {
  const folder = workspace([rule('LINT', { tool: 'eslint' })], {
    'app/debt.config.json': { toolRules: [{ id: 'LINT', severity: 'blocker' }] },
    'shared/a.js': 'debugger;\n',
  });
  expect(kinds(await compare(folder.move('shared/a.js', 'app/a.js')))).toEqual(['blocker LINT']);
});

it('gives a syntax error one reason', async () => {
  const folder = workspace([LINT], { 'app/a.js': '' });
  expect(kinds(await compare(folder.write({ 'app/a.js': '(;' })))).toEqual(['blocker LINT']);
});

it("shows an editor the gate's verdict", async () => {
  const folder = workspace([LINT], { 'app/a.js': 'debugger;\n', 'shared/b.js': 'debugger;\n' });
  const analyzer = await library().openAnalyzer({
    cwd: folder.write({ 'app/a.js': 'debugger;\n1;\n' }).root,
  });
  try {
    const tree = await analyzer.reviewTree();
    expect(Object.fromEntries(tree.findings)).toMatchObject({
      'app/a.js': [{ isNew: true }],
      'shared/b.js': [{ isNew: false }],
    });
    expect((await analyzer.review({}, { tree })).gate?.failures).toMatchObject([{ projects: ['app'] }]);
  } finally {
    await analyzer.close();
  }
});
