import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { check, checkout, cli, compare, findingsOf, places, repository, walk } from '@nx-debt/testing';

const debtConfig = (id, rest = '') => `export default { include: 'src/*.{js,ts}', ${rest} eslintRules: [
  { id: 'LINT', title: 'Lint', debtScore: 2, matchESLintRule: ({ containRuleIdMessage }) => containRuleIdMessage('${id}') }] };`;
const flatConfig = (level) => `export default [{ rules: { eqeqeq: '${level}', 'no-var': 'error' } }];`;

function withEslint(files) {
  const folder = repository({ '.gitignore': 'node_modules\n', ...files });
  symlinkSync(join(checkout, 'node_modules'), folder.path('node_modules'));
  return folder;
}

const plain = (files = {}) =>
  withEslint({
    'debt.config.mjs': debtConfig('eqeqeq'),
    'eslint.config.mjs': flatConfig('warn'),
    'src/a.js': 'var a = 1;\nif (a == 2) a++;\n',
    ...files,
  });

it('scores messages with their lines in check, compare and walk', async () => {
  const folder = plain();
  expect((await check(folder)).files[0].findings).toMatchObject([
    { rule: 'LINT', line: 2, column: 7, score: 2, message: expect.stringContaining("Expected '==='") },
  ]);
  expect((await check(folder)).stats).toEqual({ files: 1, scanned: 0, cached: 1 });

  folder.write({ 'src/a.js': 'let b = 0 != 1;\nvar a = 1;\nif (a == 2) a++;\n' });
  expect(places((await compare(folder)).added)).toEqual(['src/a.js:1 LINT']);
  folder.commit();
  expect((await walk(folder, { by: 'commit' })).revisions.map(({ score }) => score)).toEqual([2, 4]);
});

it('sees a change to a file that the ESLint config imports, and blames no change for it', async () => {
  const folder = plain({
    'eslint.config.mjs': "export { default } from './shared.mjs';",
    'shared.mjs': flatConfig('off'),
  });
  expect(cli(folder.root, ['check', '-f', 'json']).stdout).toContain('"score":0');
  folder.write({ 'shared.mjs': flatConfig('error') });
  expect((await check(folder)).score).toBe(2);
  expect(await compare(folder)).toMatchObject({ added: [], configChanged: ['shared.mjs'] });
});

it('takes the config that eslintConfigPath names', async () => {
  const folder = plain({
    'debt.config.mjs': debtConfig('curly', "eslintConfigPath: './lint/strict.mjs',"),
    'lint/strict.mjs': "export default [{ files: ['src/**'], rules: { curly: 'error' } }];",
  });
  expect(findingsOf(await check(folder))).toEqual(['src/a.js:2 LINT']);
});

it('warns of a file that ESLint cannot parse, also from the cache', async () => {
  const folder = plain({ 'src/broken.js': 'if (' });
  for (const scanned of [2, 0]) {
    expect(await check(folder)).toMatchObject({
      score: 2,
      stats: { scanned },
      warnings: [expect.stringContaining('ESLint could not parse src/broken.js')],
    });
  }
});

it('never replays a type-aware result after another file has changed', async () => {
  const folder = withEslint({
    'debt.config.mjs': debtConfig('@typescript-eslint/no-floating-promises'),
    'eslint.config.mjs': `import typescript from 'typescript-eslint';
      export default [typescript.configs.base, {
        files: ['**/*.ts'],
        languageOptions: { parserOptions: { project: true, tsconfigRootDir: import.meta.dirname } },
        rules: { '@typescript-eslint/no-floating-promises': 'error' },
      }];`,
    'tsconfig.json': { compilerOptions: { types: [], lib: ['es2020'] }, include: ['src'] },
    'src/save.ts': 'export function save() {}\n',
    'src/use.ts': "import { save } from './save';\nsave();\n",
  });
  expect((await check(folder)).score).toBe(0);
  folder.write({ 'src/save.ts': 'export async function save() {}\n' });
  expect(findingsOf(await check(folder))).toEqual(['src/use.ts:2 LINT']);
  expect(places((await compare(folder)).added)).toEqual(['src/use.ts:2 LINT']);
});

it.each([
  [
    'ESLint is missing',
    () => plain().remove('node_modules'),
    /"eslintRules" need ESLint, which is not installed/,
  ],
  [
    'its config is broken',
    () => plain({ 'eslint.config.mjs': 'export default [{ rulez: {} }];' }),
    /ESLint cannot read its config for src\/a\.js: .*rulez/s,
  ],
  [
    'the named config is missing',
    () => plain({ 'debt.config.mjs': debtConfig('curly', "eslintConfigPath: 'gone.mjs',") }),
    /gone\.mjs/,
  ],
  [
    'it cannot read an eslintrc',
    () => plain({ '.eslintrc.json': {} }).remove('eslint.config.mjs'),
    /reads only flat configs/,
  ],
])('exits 2 when %s', (_, create, message) => {
  const { status, stderr } = cli(create().root, ['check']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it.each([
  [
    'a file that its config reads',
    "JSON.parse(fs.readFileSync(path.join(import.meta.dirname, 'lev' + 'el.json')))",
    { 'level.json': '"error"' },
    {},
  ],
  ['a variable that its config reads', "process.env.LEVEL ?? 'off'", {}, { LEVEL: 'error' }],
])('lints again after a change to %s', (_, level, files, env) => {
  const imports = level.includes('fs.') ? "import fs from 'node:fs'; import path from 'node:path';" : '';
  const folder = plain({
    'eslint.config.mjs': `${imports} export default [{ rules: { eqeqeq: ${level} } }];`,
    'level.json': '"off"',
  });
  const score = (env) => JSON.parse(cli(folder.root, ['check', '-f', 'json'], env).stdout).score;
  expect([score({}), (folder.write(files), score(env))]).toEqual([0, 2]);
});

it('never replays the result of a plugin that is not known to read only its file', async () => {
  const rule =
    "{ create: (it) => ({ Program: (node) => void (require('f' + 's').existsSync('src/b.js') || it.report({ node, message: 'm' })) }) }";
  const folder = plain({
    'debt.config.mjs': debtConfig('team/needs-b'),
    'eslint.config.mjs':
      "import team from './team.cjs'; export default [{ plugins: { team }, rules: { 'team/needs-b': 2 } }];",
    'team.cjs': `module.exports = { rules: { 'needs-b': ${rule} } };`,
    'src/b.js': '',
  });
  expect((await check(folder)).score).toBe(0);
  expect(places((await compare(folder.remove('src/b.js'))).added)).toEqual(['src/a.js:1 LINT']);
});
