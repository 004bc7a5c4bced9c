import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Folder, checkout, cli, coded, repository, run, toolConfig } from '@nx-debt/testing';

const env = { PATH: `${join(checkout, 'node_modules/.bin')}${delimiter}${process.env.PATH}` };
const INSTALL = {
  npm: ['install', '--no-audit', '--prefer-offline'],
  pnpm: ['install', '--no-frozen-lockfile', '--prefer-offline'],
};

/** A workspace below the repository's top, whose tool is installed above that. Its package `rates` has a script that must never run. */
function workspace(manager) {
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
  const top = { root: outside.path('top') };
  const install = () =>
    expect(run(manager, [...INSTALL[manager], '--ignore-scripts'], top.root, env)).toMatchObject({
      status: 0,
    });
  const commit = (files = {}) => {
    outside
      .write({ ...files, 'top/node_modules/.client/index.d.ts': 'export const name: string;' })
      .git('-C', 'top', 'add', '-A');
    outside.git('-C', 'top', 'commit', '-qm', 'change');
  };
  const release = (version, type, more = {}) => {
    const scripts = { postinstall: `node -e "fs.writeFileSync('${outside.path('ran')}', '')"` };
    outside.write({
      'package/package.json': { name: 'rates', version, scripts },
      'package/index.d.ts': `export const rate: ${type};\n`,
    });
    run('tar', ['czf', `top/rates-${version}.tgz`, 'package'], outside.root);
    outside.write({
      'top/package.json': { private: true, dependencies: { rates: `file:rates-${version}.tgz` }, ...more },
    });
    install();
    commit();
  };
  const debt = (...args) => JSON.parse(cli(outside.path('top/web'), [...args, '-f', 'json'], env).stdout);
  return { outside, release, commit, debt };
}

it.each(['npm', 'pnpm'])(
  '%s gives the base its own packages, with no script, and keeps a generated client',
  (manager) => {
    const { outside, release, debt } = workspace(manager);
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
