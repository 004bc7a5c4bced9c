import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Folder, checkout, config, repository, run, slowIt } from '@nx-debt/testing';
import { bin, install, linkInstall, tarball } from './setup/install';

const tool = (name) => join(checkout, 'node_modules/.bin', name);

const CONFIG = `import { defineConfig } from 'nx-debt';
export default defineConfig({ include: 'src/**', fileRules: [
  { id: 'TODO', title: 'Note', debtScore: 1, matchRule: async ({ countAll }) => countAll('TODO') },
  { id: 'LOG', title: 'Log', debtScore: 10, pattern: 'console.log($$$)' },
] });`;

const project = () =>
  repository({
    'package.json': { name: 'app', private: true },
    '.gitignore': 'node_modules\n',
    'debt.config.ts': CONFIG,
    'src/a.ts': '// TODO\nconsole.log(1);\n',
  });

function expectToWork(folder) {
  for (const command of ['nx-debt', 'debt-collector']) {
    const { stdout, stderr } = bin(folder, command, ['check', '-f', 'json', '--no-cache']);
    expect([stderr, JSON.parse(stdout).score]).toEqual(['', 11]);
  }
  expect(existsSync(folder.path('node_modules/nx'))).toBe(false);
}

/** The files that this checkout would commit, as a repository of their own. */
function sourceRepository() {
  const folder = new Folder();
  const listed = run(
    'git',
    ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    checkout,
  ).stdout;
  for (const path of listed.split('\0'))
    if (path && existsSync(join(checkout, path))) cpSync(join(checkout, path), folder.path(path));
  folder.git('init', '-q', '-b', 'main');
  return `git+${pathToFileURL(folder.root)}#${folder.commit()}`;
}

describe('installed by npm from the tarball', () => {
  let folder;
  beforeAll(() => void (folder = install(project())));

  it('has the commands, and needs no Nx', () => expectToWork(folder));

  it.each([
    ['commonjs', "const { check, compare, walk } = require('nx-debt');"],
    ['module', "import { check, compare, walk } from 'nx-debt';"],
  ])('is a library that prints nothing, for %s', (type, source) => {
    const script = `${source} Promise.all([check(), compare(), walk({ by: 'commit' }), check({ rule: 'NOPE' }).catch((error) => error)])
      .then(([a, b, c, d]) => console.log(a.score, b.delta, c.revisions[0].score, d.message));`;
    expect(run(process.execPath, [`--input-type=${type}`, '-e', script], folder.root)).toMatchObject({
      status: 0,
      output: expect.stringMatching(/^11 0 11 There is no rule "NOPE".*\n$/),
    });
  });

  it('has types for ESM and CommonJS', () => {
    const source = `import { type Check, check, defineConfig } from 'nx-debt';
      import { codingPolicy } from 'nx-debt/codingpolicy';
      export const result: Promise<Check> = check({ limitTop: 3 });
      export const line: Promise<number | undefined> = result.then(({ files }) => files[0].findings[0].line);
      export const policy: (files: string[]) => unknown = codingPolicy;
      defineConfig({ fileRules: [{ id: 'A', matchRule: ({ domMatch }) => domMatch.tag('a').count() }] });
      defineConfig({ fileRules: [{ id: 'A', debtScore: 'high' }] });`;
    folder.write({ 'use.mts': source, 'use.cts': source });
    const { stdout } = run(
      tool('tsc'),
      ['--noEmit', '--strict', '--module', 'node16', 'use.mts', 'use.cts'],
      folder.root,
    );
    expect(stdout.match(/^\S+\(\d+/gm)).toEqual(['use.cts(7', 'use.mts(7']);
  });

  it('loads no parser for text rules', () => {
    const spy = new Folder({
      'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
    });
    const loaded = (root) =>
      run(
        process.execPath,
        [
          '-r',
          spy.path('spy.cjs'),
          folder.path('node_modules/nx-debt/dist/nx-debt.js'),
          'check',
          '--no-cache',
        ],
        root,
      ).stderr;
    const PARSERS = /ast-grep|syntax|markup|ast-|typescript|policy/;
    expect(loaded(new Folder({ ...config(), 'a.ts': '// TODO' }).root)).not.toMatch(PARSERS);
    expect(
      loaded(new Folder({ ...config({ extends: 'nx-debt:typescript' }), 'a.ts': 'let a: any;' }).root),
    ).toMatch(PARSERS);
  });

  it('passes publint', () => {
    expect(run(tool('publint'), ['run', tarball, '--strict'], folder.root)).toMatchObject({ status: 0 });
  });
});

// From git, each installs and builds a whole checkout.
const FROM_GIT = ['npm', 'pnpm'].map((manager) => [manager, 'a git URL', sourceRepository]);

slowIt.each([['pnpm', 'the tarball', () => tarball], ...FROM_GIT])(
  'works when %s installs it from %s',
  (manager, _, source) => {
    const spec = source();
    // pnpm builds a package from git only if it is allowed to.
    const folder = project().write({ 'pnpm-workspace.yaml': { onlyBuiltDependencies: [`nx-debt@${spec}`] } });
    const { status, output } =
      manager === 'npm'
        ? run('npm', ['install', '--save-dev', '--prefer-offline', '--no-audit', spec], folder.root)
        : run(tool('pnpm'), ['add', '--save-dev', spec], folder.root);
    if (status !== 0) throw new Error(output);
    expectToWork(folder);
  },
  600_000,
);

it('reads an eslintrc through an ESLint that still does', () => {
  const folder = linkInstall(
    project().write({
      '.eslintrc.json': { extends: './base.json' },
      'base.json': { rules: { eqeqeq: 'error' } },
      'src/b.js': 'if (1 == 2) {}\n',
      'debt.config.ts': `export default { include: 'src/*.js', eslintConfigPath: '.eslintrc.json', eslintRules: [
        { id: 'EQ', title: 'Loose', debtScore: 3, matchESLintRule: (it) => it.containRuleIdMessage('eqeqeq') }] };`,
    }),
    'eslint@8',
  );
  const findings = () =>
    JSON.parse(bin(folder, 'nx-debt', ['check', '-f', 'json']).stdout).files.flatMap((it) => it.findings);
  expect(findings()).toMatchObject([{ rule: 'EQ', line: 1, column: 7 }]);
  folder.write({ 'base.json': { rules: {} } });
  expect(findings()).toEqual([]);
});
