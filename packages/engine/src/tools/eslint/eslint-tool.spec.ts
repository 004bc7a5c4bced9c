import {
  Folder,
  check,
  cli,
  coded,
  codedIn,
  compare,
  library,
  rule,
  toolConfig,
  withPackages,
} from '@nx-debt/testing';

/** A parser that notes each file. Its way to `fs` is one that does not make the config look as if it read files. */
const spying = (log, name) => `import { createRequire } from 'node:module';
  const load = createRequire(import.meta.url);
  const real = load('${name}');
  const note = (options) => load('f' + 's').appendFileSync(${JSON.stringify(log.path('linted'))}, options.filePath.split('/').slice(-2).join('/') + '\\n');
  const parser = { parseForESLint: (text, options) => (note(options), real.parseForESLint?.(text, options) ?? { ast: real.parse(text, options) }) };`;

function workspace(config, files, tool = 'eslint') {
  const log = new Folder({ linted: '' });
  const folder = withPackages({
    ...toolConfig(tool, {}, { include: '*/**' }),
    'eslint.config.mjs': config(log),
    ...files,
  });
  const linted = () => {
    const paths = log.read('linted').split('\n').filter(Boolean).sort();
    log.write({ linted: '' });
    return paths;
  };
  return Object.assign(folder, { linted });
}

const plain = (log) =>
  `${spying(log, 'espree')} export default [{ files: ['*/*.js'], languageOptions: { parser }, rules: { eqeqeq: 2, 'no-var': 1 } }];`;
const FILES = { 'src/a.js': 'a == 1;\n', 'src/b.js': 'var b;\n', 'src/[id].js': '', 'src/notes.md': '' };

it('lints only the changed file if the rules read no other, also with no cache', async () => {
  const folder = workspace(plain, FILES).write({ 'src/[id].js': 'c == 1;\n', 'src/notes.md': 'new' });
  expect([coded((await compare(folder)).added), folder.linted()]).toEqual([
    ['src/[id].js:1 eqeqeq'],
    ['src/[id].js', 'src/[id].js'],
  ]);
  expect([(await check(folder)).score, folder.linted()]).toEqual([3, ['src/a.js', 'src/b.js']]);
});

it('leaves it to ESLint which files its arguments name, and keeps its cache file', async () => {
  const tool = { name: 'eslint', args: ['src', '--quiet', '--ignore-pattern', 'src/old.js'] };
  const folder = workspace(
    plain,
    { ...FILES, 'src/old.js': 'a == 1;\n', 'lib/c.js': 'a == 1;\n', '.eslintcache': '[]' },
    tool,
  );
  expect(codedIn(await check(folder))).toEqual(['src/a.js:1 eqeqeq']);
  folder.linted();
  const { added } = await compare(folder.write({ 'src/b.js': 'var b = a == 1;\n' }));
  expect([coded(added), folder.linted().filter((it) => it !== 'src/[id].js')]).toEqual([
    ['src/b.js:1 eqeqeq'],
    ['src/b.js'],
  ]);
  expect(folder.read('.eslintcache')).toBe('[]');
});

it("leaves out an example that the config above ignores, but no project of the workspace's", async () => {
  const project = (folder, config) => ({
    [`${folder}/package.json`]: { name: folder },
    [`${folder}/eslint.config.mjs`]: config,
    [`${folder}/a.js`]: 'a == 1;\n',
  });
  const folder = workspace(() => "export default [{ ignores: ['example', 'lib'] }];", {
    'package.json': { workspaces: ['lib'] },
    ...project('example', "import 'not-installed';"),
    ...project('lib', 'export default [{ rules: { eqeqeq: 2 } }];'),
    ...project('site', 'export default [{ rules: { eqeqeq: 2 } }];'),
  });
  expect(codedIn(await check(folder))).toEqual(['lib/a.js:1 eqeqeq', 'site/a.js:1 eqeqeq']);
});

it('lints a folder whose config uses typescript-eslint, as the one above does', async () => {
  const config = `import tseslint from 'typescript-eslint';
    export default [tseslint.configs.base, { files: ['**/*.ts'], rules: { eqeqeq: 2 } }];`;
  const folder = workspace(() => config, { 'site/eslint.config.mjs': config, 'site/a.ts': 'a == 1;\n' });
  expect(codedIn(await check(folder))).toEqual(['site/a.ts:1 eqeqeq']);
});

it('with types, lints the projects that a change can reach, and no others', async () => {
  const typed = (log) => `${spying(log, '@typescript-eslint/parser')}
    export default [{ files: ['**/*.ts'], plugins: { '@typescript-eslint': load('@typescript-eslint/eslint-plugin') },
      languageOptions: { parser, parserOptions: { project: true, tsconfigRootDir: import.meta.dirname } },
      rules: { '@typescript-eslint/no-floating-promises': 2 } }];`;
  const project = (name, text) => ({
    [`${name}/project.json`]: { name },
    [`${name}/tsconfig.json`]: { compilerOptions: { types: [], lib: ['es2015'] } },
    [`${name}/index.ts`]: text,
  });
  const folder = workspace(typed, {
    ...project('store', 'export function save() {}\n'),
    ...project('app', "import { save } from '../store';\nsave();\n"),
    ...project('other', 'export {};\n'),
    'app/README.md': '',
  });
  const { added } = await compare(folder.write({ 'store/index.ts': 'export async function save() {}\n' }));
  expect(coded(added)).toEqual(['app/index.ts:2 @typescript-eslint/no-floating-promises']);
  expect(new Set(folder.linted())).toEqual(new Set(['app/index.ts', 'store/index.ts']));
  await compare(folder.write({ 'app/README.md': 'new', 'README.md': 'new' }));
  expect(folder.linted()).toEqual([]);
});

it('loads a config that uses `fs` only in a copy', async () => {
  const config = "import fs from 'node:fs'; fs.writeFileSync('notes.txt', 'lost'); export default [{}];";
  const folder = workspace(() => config, FILES).write({ 'notes.txt': 'mine' });
  await check(folder);
  expect(folder.read('notes.txt')).toBe('mine');
});

const FLOATING = `import ts from 'typescript-eslint';
  const typed = (files, parserOptions) =>
    ({ ...ts.configs.base, files, languageOptions: { parser: ts.parser, parserOptions }, rules: { '@typescript-eslint/no-floating-promises': 2 } });`;
const SMALL = { types: [], lib: ['es2015'] };

it('without the project service, sees a referenced project as it was built', async () => {
  const folder = workspace(() => `${FLOATING} export default [typed(['app/*.ts'], { project: true })];`, {
    '.gitignore': 'node_modules\ndist\n',
    'lib/package.json': { name: 'lib' },
    'lib/tsconfig.json': { compilerOptions: { composite: true, outDir: 'dist' } },
    'lib/index.ts': 'export function save() {}\n',
    'lib/dist/index.d.ts': 'export function save(): void;\n',
    'app/package.json': { name: 'app' },
    'app/tsconfig.json': {
      compilerOptions: { ...SMALL, paths: { lib: ['../lib/dist'] } },
      references: [{ path: '../lib' }],
    },
    'app/index.ts': "import { save } from 'lib';\nsave();\n",
  });
  expect((await check(folder.write({ 'lib/index.ts': 'export async function save() {}\n' }))).score).toBe(0);
  folder.write({ 'lib/dist/index.d.ts': 'export function save(): Promise<void>;\n' });
  expect((await check(folder)).score).toBe(1);
  await expect(compare(folder)).rejects.toThrow('can depend on lib/dist/index.d.ts');
});

it('sees the types of a component that its config gives them only after an edit', async () => {
  const config = `${FLOATING}
    const text = process.getBuiltinModule('f' + 's').readFileSync('src/a.vue', 'utf8');
    export default [
      { files: ['src/*.vue'] },
      typed(['src/*.ts', ...(text ? ['src/a.vue'] : [])], { projectService: true, extraFileExtensions: ['.vue'] }),
    ];`;
  const folder = workspace(() => config, {
    'tsconfig.json': { compilerOptions: SMALL },
    'src/a.vue': '',
  });
  await check(folder);
  await check(folder.write({ 'src/a.vue': 'save();\n' }));
  folder.write({ 'src/save.ts': 'async function save() {}\n' });
  expect(codedIn(await check(folder))).toEqual(['src/a.vue:1 @typescript-eslint/no-floating-promises']);
});

it('gives eslintRules unsaved texts and examples too', async () => {
  const fields = { matchESLintRule: 'FUNCTION', examples: { match: ['a == 1'], noMatch: ['a === 1'] } };
  const config = JSON.stringify({ include: 'src/*.js', eslintRules: [rule('E', fields)] });
  const folder = workspace(plain, FILES)
    .remove('debt.config.json')
    .write({
      'debt.config.mjs': `export default ${config.replace('"FUNCTION"', "(it) => it.containRuleIdMessage('eqeqeq')")};`,
    });
  const analyzer = await library().openAnalyzer({ cwd: folder.root });
  const texts = { 'src/b.js': '\nb == 2;' };
  const asking = Promise.all([
    analyzer.scanText('src/b.js', texts['src/b.js']),
    analyzer.compare({ unsaved: texts }),
  ]);
  const found = [{ rule: 'E', line: 2 }];
  expect(await asking.finally(() => analyzer.close())).toMatchObject([found, { added: found }]);
  expect(cli(folder.root, ['test']).status).toBe(0);
});
