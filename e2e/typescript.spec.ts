import { mkdirSync, symlinkSync } from 'node:fs';
import {
  Folder,
  check,
  cli,
  coded,
  codedIn,
  compare,
  quickOrAll,
  repository,
  run,
  toolConfig,
  walk,
} from '@nx-debt/testing';

const library = (name, rest = {}) => ({
  [`libs/${name}/package.json`]: { name: `@ws/${name}`, types: './out/index.d.ts' },
  [`libs/${name}/tsconfig.lib.json`]: {
    extends: '../../tsconfig.base.json',
    compilerOptions: { rootDir: 'src', outDir: 'out' },
    include: ['src'],
    ...rest,
  },
});
const options = {
  composite: true,
  strict: false,
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es5'],
  types: [],
  skipLibCheck: true,
};

/** Packages that refer to each other's build output, which nobody has built. `app` uses `store`, and `other` neither. */
const FILES = {
  '.gitignore': 'node_modules\n',
  'tsconfig.base.json': { compilerOptions: options },
  'tsconfig.json': {
    files: [],
    references: ['app', 'store', 'other'].map((name) => ({ path: `libs/${name}/tsconfig.lib.json` })),
  },
  ...library('store'),
  'libs/store/src/index.ts': 'export const load = (): number => 1;\n',
  ...library('app', { references: [{ path: '../store/tsconfig.lib.json' }] }),
  'libs/app/src/index.ts':
    "\ufeffimport { load } from '@ws/store';\r\n/* 😀é */ export const a: string = 1;\r\nexport const b: number = load();\r\n",
  ...library('other'),
  'libs/other/src/index.ts': 'export const loose = (value) => value;\n',
};

// The engine's own specs test the other back end, with this repository's TypeScript 6.
describe.each(quickOrAll(['7'], ['5.0', '5', '6', '7.0', '7']))('TypeScript %s', (version) => {
  const host = new Folder({ 'package.json': {} });
  beforeAll(() => {
    expect(
      run(
        'npm',
        ['install', '--prefer-offline', '--no-audit', '--no-fund', `typescript@${version}`],
        host.root,
      ),
    ).toMatchObject({ status: 0 });
  });

  function workspace(tool: unknown = 'typescript') {
    const folder = repository({ ...FILES, ...toolConfig(tool) });
    mkdirSync(folder.path('node_modules/@ws'), { recursive: true });
    symlinkSync(host.path('node_modules/typescript'), folder.path('node_modules/typescript'));
    symlinkSync('../../libs/store', folder.path('node_modules/@ws/store'));
    return folder;
  }

  it('blames a change in one project for the error that it causes in another', async () => {
    const folder = workspace();
    expect((await check(folder)).files).toMatchObject([
      {
        path: 'libs/app/src/index.ts',
        findings: [
          {
            line: 2,
            column: 24,
            endColumn: 25,
            code: 'TS2322',
            message: expect.stringContaining('not assignable'),
          },
        ],
      },
    ]);
    const { added, gate } = await compare(
      folder.write({ 'libs/store/src/index.ts': "export const load = (): string => '';\n" }),
    );
    expect([coded(added), gate.failures[0].projects]).toEqual([
      ['libs/app/src/index.ts:3 TS2322'],
      ['@ws/app'],
    ]);
    folder.commit();
    expect((await walk(folder, { by: 'commit' })).revisions.map(({ score }) => score)).toEqual([1, 2]);
  });

  it('reports an error that only the writing of declarations finds, also from its saved state', async () => {
    const made = 'export const Made = class { private id = 1; };\n';
    const folder = workspace({ name: 'typescript', projects: 'libs/other/tsconfig.lib.json' });
    for (const files of [{ 'libs/other/src/made.ts': made }, { 'libs/other/src/index.ts': 'export {};\n' }])
      expect(codedIn(await check(folder.write(files)))).toEqual(['libs/other/src/made.ts:1 TS4094']);
  });

  it('lays options over each tsconfig, and counts once what two of them report', async () => {
    const folder = workspace({
      name: 'typescript',
      projects: 'libs/other/tsconfig.*.json',
      compilerOptions: { strict: true },
    });
    folder.write({ 'libs/other/tsconfig.spec.json': { extends: './tsconfig.lib.json' } });
    expect(codedIn(await check(folder))).toEqual(['libs/other/src/index.ts:1 TS7006']);
  });

  it('neither blames nor credits a change of how strictly it checks', async () => {
    const folder = workspace().write({
      'tsconfig.base.json': { compilerOptions: { ...options, noImplicitAny: true } },
    });
    expect((await check(folder)).score).toBe(2);
    expect(await compare(folder)).toMatchObject({
      added: [],
      delta: 0,
      configChanged: ['tsconfig.base.json'],
      switchedOn: [{ rule: 'T', count: 1 }],
    });
    folder.commit();
    expect(
      await compare(folder.write({ 'tsconfig.base.json': FILES['tsconfig.base.json'] }), {
        revision: 'HEAD',
      }),
    ).toMatchObject({ fixed: [], delta: 0 });
  });

  it('knows the old errors of a moved project that the rule names by its new path', async () => {
    const tool = (name) => ({
      name: 'typescript',
      projects: `libs/${name}/tsconfig.lib.json`,
      compilerOptions: { strict: true },
    });
    const folder = workspace(tool('other'))
      .move('libs/other', 'libs/moved')
      .write(toolConfig(tool('moved')));
    // Today's settings name no project of the base, so the score rises, and nobody is blamed for it.
    expect(await compare(folder)).toMatchObject({
      before: 0,
      after: 1,
      added: [],
      movedIntoScope: [{ path: 'libs/moved/src/index.ts', code: 'TS7006' }],
      gate: { passed: true },
    });
  });

  it('neither credits nor blames a file that a tsconfig leaves out or takes in', async () => {
    const excluding = (...exclude) => library('other', { exclude });
    const folder = workspace().write({
      ...excluding('src/a.ts'),
      'libs/other/src/a.ts': 'export const a: string = 1;\n',
      'libs/other/src/b.ts': 'export const b: number = true;\n',
    });
    folder.commit();
    expect(await compare(folder.write(excluding('src/b.ts')), { revision: 'HEAD' })).toMatchObject({
      added: [],
      fixed: [],
      movedIntoScope: [{ path: 'libs/other/src/a.ts' }],
      hidden: [{ path: 'libs/other/src/b.ts', cause: 'config' }],
    });
  });

  it('gives no credit for the errors that the base has only because a package is gone', async () => {
    const folder = workspace({ name: 'typescript', prepare: false }).write({
      'package.json': { dependencies: { pad: '1', '@tsconfig/old': '1' } },
      'libs/other/src/index.ts': "export { pad } from 'pad';\n",
      'tsconfig.base.json': { extends: '@tsconfig/old/tsconfig.json', compilerOptions: options },
    });
    folder.commit();
    folder.write({
      'package.json': {},
      'tsconfig.base.json': FILES['tsconfig.base.json'],
      'libs/other/src/index.ts': 'export const a: string = 1;\n',
    });
    expect(await compare(folder, { revision: 'HEAD' })).toMatchObject({
      fixed: [],
      hidden: [{ cause: 'unproven' }],
      added: [{ code: 'TS2322' }],
    });
  });

  it('checks again only the tsconfigs that can see a change', async () => {
    const folder = workspace({ name: 'typescript', projects: 'libs/*/tsconfig.lib.json' });
    await check(folder);
    // This stands in for the compiler's process, and notes what it was asked to check.
    const preload = new Folder({
      'spy.js': `const fs = require('fs');
        if (process.argv[1]?.includes('typescript-process')) {
          fs.appendFileSync(__dirname + '/asked', fs.readFileSync(0, 'utf8').match(/(?<="tsconfig":")libs.\\w+/g) + ',');
          process.exit(3);
        }`,
    });
    const checked = () => {
      const env = { NODE_OPTIONS: `--require ${preload.write({ asked: '' }).path('spy.js')}` };
      const { status } = cli(folder.root, ['check'], env);
      return status === 0 ? null : preload.read('asked').split(',').filter(Boolean).sort();
    };
    expect([checked(), (folder.write({ 'README.md': 'a' }), checked())]).toEqual([null, null]);
    folder.write({ 'libs/store/src/index.ts': 'export const load = (): number => 2;\n' });
    expect(checked()).toEqual(['libs/app', 'libs/store']);
    await check(folder);
    folder.write({ 'libs/other/src/new.ts': 'export const c: string = 1;\n' });
    expect([checked(), (await check(folder)).score]).toEqual([['libs/other'], 2]);
  });

  it.each([
    [{ compilerOptions: { strikt: true } }, /^`tsc --noEmit -p libs\/.*` failed.*strikt/s],
    [{ projects: 'apps/*/tsconfig.json' }, /toolRules\[0\] \(T\): no tsconfig matches apps/],
  ])('exits 2 for %j', (keys, message) => {
    expect(cli(workspace({ name: 'typescript', ...keys }).root, ['check'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
