import { symlinkSync } from 'node:fs';
import { loadHasher } from '@nx-debt/core';
import { Folder, built, config, run } from '@nx-debt/testing';
import { ConfigFiles } from './config-files';
import { ModuleLoader } from './module-loader';

beforeAll(loadHasher);

/** A module's default export, as plain data. */
async function loaded(folder, entry) {
  const value = await new ModuleLoader(new ConfigFiles(folder.root)).loadDefault(folder.path(entry));
  return JSON.parse(JSON.stringify(value));
}

const installed = (name, manifest, files) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0', ...manifest },
  ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`node_modules/${name}/${path}`, text])),
});

it.each([
  [
    'variables with the names that CommonJS has',
    {
      'main.mjs':
        'const module = 1, exports = 2, require = 3, process = 4; export default [module, exports, require, process];',
    },
  ],
  [
    'an import below its use, and the order of modules',
    {
      'main.mjs': "log.push('main'); import './b.mjs'; import { log } from './log.mjs'; export default log;",
      'b.mjs': "import { log } from './log.mjs'; log.push('b');",
      'log.mjs': 'export const log = [];',
    },
  ],
  [
    'live, shadowed and called imports',
    {
      'main.mjs': `import { n, add, self } from './b.mjs'
        const before = { n }
        add()
        const inner = ((n) => ({ n }))(7), { x = n } = {}
        let assigned; try { n = 9 } catch (error) { assigned = error.name }
        export default [before, n, inner, x, self(), self\`\`, self?.(), assigned, typeof this]`,
      'b.mjs':
        'export let n = 1; export function add() { n++ } export function self() { return typeof this }',
    },
  ],
  [
    'every form of export',
    {
      'main.mjs':
        "import * as all from './b.mjs'; export default [Object.keys(all), all.c.default, all['a b'], all.y, all.default.name, all.again];",
      'b.mjs': `export * from './c.mjs'; export * as c from './c.mjs'; export { z as 'a b' } from './c.mjs';
        import { z } from './c.mjs'; export { z as again }; export const { x, k: [y] } = { x: 1, k: [2] };
        export function f(parameter) {} export default class K {}`,
      'c.mjs': 'export const z = 3; export /* a */ default /* b */ (1, 2)\n;[0].map(String)',
    },
  ],
  [
    'a cycle through an index',
    {
      'main.mjs': "export { b as default } from './index.mjs';",
      'index.mjs': "export * from './a.mjs'; export * from './b.mjs'; export function early() { return 1 }",
      'a.mjs': 'export const a = 2;',
      'b.mjs': "import { a, early } from './index.mjs'; export const b = [a, early()];",
    },
  ],
  [
    'await at the top level, and two imports at once',
    {
      'main.mjs':
        "import { v } from './b.mjs'; export default [v, ...(await Promise.all([import('./c.mjs'), import('./c.mjs')])).map((it) => it.w)];",
      'b.mjs': 'export let v; for await (v of [1]);',
      'c.mjs': 'export const w = await new Promise((done) => setTimeout(done, 5, 2));',
    },
  ],
  [
    'await beside other operators',
    {
      'main.mjs': `const o = { await: 2, import: (a) => a }; class A { await = 1; #import() {} m = this.#import }
        export default [-await 1, !await 0, 8 / await 2 * 2, (await 2) ** await 3, typeof await 1, ...await [o.await + 1],
          await (0 || 5), await await new Set([1]).size, o.import(6), new A().await];`,
    },
  ],
  [
    'a module that runs before one that awaits',
    {
      'main.mjs': "import './setup.cjs'; export { default } from './b.mjs';",
      'setup.cjs': "require('./log.cjs').push('setup');",
      'log.cjs': 'module.exports = [];',
      'b.mjs': "import log from './log.cjs'; export default [...log, await (log.length)];",
    },
  ],
  [
    'a cycle that is entered at both ends at once',
    {
      'main.mjs':
        "const [{ a }, { b }] = await Promise.all([import('./a.mjs'), import('./b.mjs')]); export default [a(), b()];",
      'a.mjs': "import { y } from './b.mjs'; export const x = 1, a = () => y;",
      'b.mjs': "import { x } from './a.mjs'; export const y = 2, b = () => x;",
    },
  ],
  [
    'text that looks like code',
    {
      'main.mjs': `export default [\`
import { a } from 'b';
var import_a = require("a");
export default 1\`, 'await import("a")', /await import(s)/.source, String.raw\`\\d await \${1}\`, 'import.meta'];`,
    },
  ],
  [
    'CommonJS',
    {
      'main.mjs':
        "import b, { one } from './b.cjs'; export default [Object.keys(b), one, await b.later, b.missing, b.main];",
      'b.cjs': `#!/usr/bin/env node
        exports.__esModule = true; exports.default = 0; exports.one = this === exports;
        with ({ path: './c.mjs' }) var name = path; exports.later = import(/* c */ name).then((it) => it.default);
        exports.main = require('./lib');
        try { require('absent') } catch (error) { exports.missing = error.code }
        return;`,
      'c.mjs': "export default import.meta.url.split('/').at(-1);",
      'lib/package.json': { main: 'start' },
      'lib/start.js': "module.exports = 'js';",
      'lib/start.ts': "export default 'ts';",
    },
  ],
  [
    'the exports and imports of packages',
    {
      'main.mjs': "import * as p from 'p'; import q from 'p/sub/q'; export default [{ ...p }, q];",
      ...installed(
        'p',
        {
          type: 'module',
          exports: { '.': { require: './no.cjs', import: './index.js' }, './sub/*': './lib/*.cjs' },
          imports: { '#own': { node: './lib/q.cjs' } },
        },
        {
          'index.js':
            "export { default as own } from '#own'; export { default as self } from 'p/sub/q'; export const format = typeof module;",
          'no.cjs': '',
          'lib/q.cjs': "module.exports = require('dep');",
          'node_modules/dep/index.js': "module.exports = 'inner';",
        },
      ),
      'node_modules/dep/index.js': "module.exports = 'outer';",
    },
  ],
])('gives what Node gives for %s', async (_, files) => {
  const folder = new Folder({
    ...files,
    'print.mjs': "import v from './main.mjs'; console.log(JSON.stringify(v));",
  });
  expect(await loaded(folder, 'main.mjs')).toEqual(
    JSON.parse(run(process.execPath, ['print.mjs'], folder.root).stdout),
  );
});

it.each([
  [
    'a namespace',
    'namespace N { export let a = 1; } namespace N { export const b = a + 1; } export default N.b;',
    2,
  ],
  ['an enum', 'const enum E { A = 2, B } export default E.B;', 3],
  ['import = and export =', "import b = require('./b'); export = b.n;", 1],
  [
    'a type argument that JavaScript would read as comparisons',
    "export default [...new Set<string>(['a'])];",
    ['a'],
  ],
  ['an import of a type alone', "import { T } from './types-only'; export default 1;", 1],
  ['an import beside a re-export of a type', "import { n } from './again'; export default n;", 1],
  ['a type from import()', "const { n }: typeof import('./b') = await import('./b'); export default n;", 1],
  ['a module that is required', "export default require('./' + 'again').n;", 1],
  [
    'a parameter property',
    'class A { constructor(readonly a = 4) {} } export default new A().a satisfies number;',
    4,
  ],
  ['the default of compiled CommonJS', "import value from 'compiled'; export default value;", 5],
  ['a source beside its output', "export { n as default } from './b.js';", 1],
  ['an import assertion', "import n from './n.json' assert { type: 'json' }; export default n;", 6],
])('gives what TypeScript gives for %s', async (_, source, expected) => {
  const folder = new Folder({
    'main.ts': source,
    'b.ts': 'export const n = 1; export type T = 1;',
    'b.js': 'exports.n = 0;',
    'n.json': '6',
    'again.ts': "export { n, T } from './b';",
    'node_modules/compiled/index.js': 'exports.__esModule = true; exports.default = 5;',
  });
  expect(await loaded(folder, 'main.ts')).toEqual(expected);
});

it("takes a package's source by tsconfig's customConditions", async () => {
  const folder = new Folder({
    'main.ts': "export { default } from 'lib';",
    'tsconfig.base.json': { compilerOptions: { customConditions: ['source'] } },
    'lib/package.json': { name: 'lib', exports: { source: './index.ts', default: './built.js' } },
    'lib/index.ts': "export default 'source';",
    'lib/built.js': "export default 'built';",
    'node_modules/.keep': '',
  });
  symlinkSync(folder.path('lib'), folder.path('node_modules/lib'), 'junction');
  expect(await loaded(folder, 'main.ts')).toBe('source');
});

it.each([
  ["interface A {\n  a: 1;\n}\n\nthrow new Error('boom');", 'main.ts:5: boom'],
  ["import { nope } from './b';\nexport default nope;", 'main.ts:2: "./b" has no export named "nope".'],
  ["import b from './b';\nexport default b;", 'main.ts:2: "./b" has no export named "default".'],
  ["type A = 1;\nawait import('./b');\n[1]\n  .map(String)\n  .nope();", 'main.ts:5: '],
  ["require('./waits');", 'main.ts:1: "./waits" awaits at its top level'],
])('names the line of an error in %j', async (source, message) => {
  const folder = new Folder({
    'main.ts': source,
    'b.ts': 'export const n = 1;',
    'waits.ts': 'export default await 1;',
  });
  await expect(loaded(folder, 'main.ts')).rejects.toThrow(message);
});

it('starts esbuild only for code that needs it and is not cached', () => {
  const folder = new Folder({
    ...config({ extends: './a.cjs' }),
    'a.cjs': 'module.exports = {};',
    'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join()));",
  });
  const startsEsbuild = () =>
    run(process.execPath, ['-r', './spy.cjs', built('nx-debt.js'), 'config'], folder.root).stderr.includes(
      'esbuild',
    );
  expect(startsEsbuild()).toBe(false);
  folder.write({ 'a.cjs': "module.exports = require('./b');", 'b.ts': 'export = {} as object;' });
  expect([startsEsbuild(), startsEsbuild()]).toEqual([true, false]);
});
