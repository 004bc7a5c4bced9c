import { cli, repository, withPackages } from '@nx-debt/testing';

const TSCONFIG = { compilerOptions: { types: [], lib: ['es5'], strict: true } };
const eslintConfig = (rules) => ({
  'eslint.config.mjs': `export default [{ rules: ${JSON.stringify(rules)} }];`,
});

function init(folder) {
  const { status, stdout } = cli(folder.root, ['init']);
  expect(status).toBe(0);
  return { stdout, text: folder.read('debt.config.mjs') };
}

it('blocks what is clean, ratchets what is not, and leaves out the rules that the linter repeats', () => {
  const folder = withPackages({
    ...eslintConfig({ 'no-debugger': 2, eqeqeq: 1 }),
    'tsconfig.json': TSCONFIG,
    'a.ts': "export const a: number = '';\n",
    'b.js': 'export const b = 1 == 2;\n',
    '.github/workflows/ci.yml': 'steps:\n  - run: npm run lint\n  - run: npm test\n',
  });
  const { stdout, text } = init(folder);
  expect(text).toContain(
    "{ id: 'LINT', title: 'Lint error', tool: 'eslint', level: 'error', severity: 'blocker' }",
  );
  expect(text).toContain(
    "{ id: 'TYPES', title: 'Type error', tool: 'typescript', debtScore: 2, severity: 'error' }",
  );
  expect(text.match(/\w+(?=', enabled: false)/g)).toEqual(['DEBUGGER']);
  expect(stdout).toMatch(/only run ESLint and TypeScript. Look at:\n.*ci.yml:2 {2}- run: npm run lint\n\n/);

  folder.commit();
  const failures = (files) =>
    JSON.parse(
      cli(folder.write(files).root, ['compare', '--base', 'HEAD', '-f', 'json']).stdout,
    ).gate.failures.map(({ kind, rules }) => `${kind} ${rules}`);
  expect(failures({ 'b.js': 'export const b = 1 == 2;\ndebugger;\n' })).toEqual(['blocker LINT']);
  expect(failures({ 'b.js': '', 'c.ts': 'export const other: string[] = [1];\n' })).toEqual([
    'severity TYPES',
    'increase TYPES',
  ]);
});

it('blocks warnings too where the team allows none', () => {
  const folder = withPackages({
    ...eslintConfig({}),
    'package.json': { scripts: { lint: 'eslint --max-warnings 0' } },
  });
  expect(init(folder).text).toMatch(/toolRules: \[\n.*tool: 'eslint', severity: 'blocker' },\n {2}\]/);
});

it.each([
  [
    { codegen: 'make' },
    "prepare: ['sh', '-c', 'npm install && npm run codegen'], prepareWhen: ['**/*.graphql']",
  ],
  [{}, 'prepareWhen: []'],
])('settles generated files under the scripts %j', (scripts, keys) => {
  const folder = withPackages({
    '.gitignore': 'node_modules\nmade.ts\n',
    'package.json': { scripts },
    'tsconfig.json': TSCONFIG,
    'schema.graphql': '',
    'made.ts': "export const id = '';",
    'a.ts': "import { id } from './made';\nexport const a: number = id;\n",
  });
  const { stdout, text } = init(folder);
  expect(text).toContain(`tool: { name: 'typescript', ${keys} }`);
  expect(stdout).toContain('It reads made.ts, which git ignores.');
});

it('writes no rule for a tool that cannot run, and says why', () => {
  const { stdout, text } = init(repository(eslintConfig({})));
  expect(stdout).toMatch(/ESLint: It has no rule, since it could not run: .*not installed/);
  expect(stdout).not.toContain('you can drop');
  expect(text).not.toContain('toolRules');
});

it('includes the other kinds of file that the linter judges', () => {
  const processor = '{ preprocess: () => [], postprocess: () => [] }';
  const folder = withPackages({
    'eslint.config.mjs': `export default [{ files: ['**/*.md'], processor: ${processor} }];`,
    'a.md': '',
    'b.yml': '',
  });
  expect(init(folder).text).toMatch(/include: \['[^']*', '\*\*\/\*\.md'\]/);
});
