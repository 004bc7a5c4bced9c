import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Folder, checkout, cli, coded, repository, run, toolConfig } from '@nx-debt/testing';
import { assertBuilt } from './run-installer';

const env = { PATH: `${join(checkout, 'node_modules/.bin')}${delimiter}${process.env.PATH}` };
const INSTALL = {
  npm: ['install', '--no-audit', '--prefer-offline'],
  pnpm: ['install', '--no-frozen-lockfile', '--prefer-offline'],
};

/** A workspace below the repository's top, whose tool is installed above that. Its package `rates` has a script that must never run. */
function workspace(manager, { home = 'top', flags = [], others = {} } = {}) {
  const outside = new Folder();
  mkdirSync(outside.path('node_modules'));
  symlinkSync(join(checkout, 'node_modules/typescript'), outside.path('node_modules/typescript'));
  const first = repository({
    '.gitignore': 'node_modules\n',
    'web/debt.config.json': toolConfig('typescript')['debt.config.json'],
    'web/tsconfig.json': { compilerOptions: { strict: true, types: [], lib: ['es5'], module: 'preserve' } },
    'web/tax.ts':
      "import { rate } from 'rates';\nexport const tax: number = rate;\nexport const old: string = rate;\n",
    'web/user.ts': "import { name } from '.client';\nexport const user: number = name;\n",
  });
  outside.git('clone', '-q', first.root, 'top');
  const install = () =>
    expect(
      run(manager, [...INSTALL[manager], '--ignore-scripts', ...flags], outside.path(home), env),
    ).toMatchObject({
      status: 0,
    });
  const commit = (files = {}) => {
    outside
      .write({ ...files, 'top/node_modules/.client/index.d.ts': 'export const name: string;' })
      .git('-C', 'top', 'add', '-A');
    outside.git('-C', 'top', 'commit', '-qm', 'change');
  };
  const release = (version, type) => {
    const scripts = { postinstall: `node -e "fs.writeFileSync('${outside.path('ran')}', '')"` };
    outside.write({
      'package/package.json': { name: 'rates', version, scripts },
      'package/index.d.ts': `export const rate: ${type};\n`,
    });
    run('tar', ['czf', `${home}/rates-${version}.tgz`, 'package'], outside.root);
    outside.write({
      [`${home}/package.json`]: {
        private: true,
        dependencies: { rates: `file:rates-${version}.tgz`, ...others },
      },
    });
    install();
    commit();
  };
  const debt = (...args) => JSON.parse(cli(outside.path('top/web'), [...args, '-f', 'json'], env).stdout);
  return { outside, release, commit, debt };
}

it.each(['npm', 'pnpm'])(
  '%s gives the base its own packages, with no script, and keeps a generated client and a link out of the repository',
  (manager) => {
    const others = { sibling: `${manager === 'npm' ? 'file' : 'link'}:../sibling` };
    const { outside, release, debt } = workspace(manager, { others });
    outside.write({
      'sibling/package.json': { name: 'sibling', version: '1.0.0' },
      'sibling/index.d.ts': 'export const name: string;',
      'top/web/near.ts': "import { name } from 'sibling';\nexport const near: number = name;\n",
      // A lockfile that is not in use must not hide the one that is.
      'top/bun.lock': '{}',
    });
    release('1.0.0', 'number');
    release('2.0.0', 'string');
    const { added, fixed, hidden, warnings } = debt('compare', '--base', 'HEAD~1');
    expect([coded(added), coded(fixed), hidden, warnings]).toEqual([
      ['tax.ts:2 TS2322'],
      ['tax.ts:3 TS2322'],
      [],
      [],
    ]);
    expect(outside.read('top/node_modules/rates/index.d.ts')).toContain('string');
    expect(() => outside.read('ran')).toThrow('ENOENT');
  },
);

it("applies a revision's own patches, in a compare and in a walk", () => {
  const { release, commit, debt } = workspace('npm');
  const file = 'node_modules/rates/index.d.ts';
  const patchTo = (type) => ({
    'top/patches/rates+1.0.0.patch': `--- a/${file}\n+++ b/${file}\n@@ -1 +1 @@\n-export const rate: number;\n+export const rate: ${type};\n`,
    [`top/${file}`]: `export const rate: ${type};\n`,
  });
  release('1.0.0', 'number');
  commit(patchTo('any'));
  commit(patchTo('boolean'));
  expect(coded(debt('compare', '--base', 'HEAD~1').added)).toEqual(['tax.ts:2 TS2322', 'tax.ts:3 TS2322']);
  expect(debt('walk', '--by', 'commit', '--revlength', '3').revisions.map(({ score }) => score)).toEqual([
    2, 1, 3,
  ]);
});

it('installs a folder that is no member of the pnpm workspace above it, and refuses a lockfile that pnpm would ignore', () => {
  const { outside, release, commit, debt } = workspace('pnpm', {
    home: 'top/web',
    flags: ['--ignore-workspace'],
  });
  outside.write({ 'top/package.json': {}, 'top/pnpm-workspace.yaml': 'packages: [libs/*]' });
  release('1.0.0', 'number');
  release('2.0.0', 'string');
  expect(coded(debt('compare', '--base', 'HEAD~1').added)).toEqual(['tax.ts:2 TS2322']);

  commit({ 'top/web/pnpm-lock.yaml': 'lockfileVersion: 5.4\n' });
  release('3.0.0', 'boolean');
  expect(cli(outside.path('top/web'), ['compare', '--base', 'HEAD~1'], env)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('this pnpm cannot read the lockfile'),
  });
});

it('has Yarn 1 copy a folder again, and sees when the user has', () => {
  const { outside, commit } = workspace('yarn');
  // Like the real one, it does nothing while its note is there.
  const yarn = `#!/bin/sh
    [ -f node_modules/.yarn-integrity ] || cp libs/rates/* node_modules/rates`;
  const rates = (folder, type) => ({ [`top/${folder}/rates/index.d.ts`]: `export const rate: ${type};\n` });
  const path = { PATH: `${outside.path('bin')}${delimiter}${process.env.PATH}` };
  const added = () =>
    coded(
      JSON.parse(cli(outside.path('top/web'), ['compare', '--base', 'HEAD~1', '-f', 'json'], path).stdout)
        .added,
    );
  commit({
    'bin/yarn': yarn,
    'top/package.json': { dependencies: { rates: 'file:libs/rates' } },
    'top/yarn.lock': '"rates@file:libs/rates":\n  version "1.0.0"\n',
    'top/node_modules/.yarn-integrity': { topLevelPatterns: ['rates@file:libs/rates'] },
    ...rates('libs', 'number'),
    ...rates('node_modules', 'number'),
  });
  chmodSync(outside.path('bin/yarn'), 0o755);
  commit(rates('libs', 'string'));
  expect(added()).toEqual([]);
  outside.write(rates('node_modules', 'string'));
  expect(added()).toEqual(['tax.ts:2 TS2322']);
});

it('refuses a package from git only if a script would have built its entry', () => {
  const folder = new Folder({
    'libs/a/package.json': { dependencies: { kit: 'https://example.com/kit.git#main' } },
    'node_modules/kit/package.json': { main: 'dist/index.js' },
  });
  assertBuilt(folder.path('libs/a'));
  folder.write({ 'node_modules/kit/package.json': { main: 'dist/index.js', scripts: { prepare: 'tsc' } } });
  expect(() => assertBuilt(folder.path('libs/a'))).toThrow('kit comes from git, and has no dist/index.js');
});
