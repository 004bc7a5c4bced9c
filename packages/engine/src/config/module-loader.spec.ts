import { symlinkSync } from 'node:fs';
import { Folder, check, run } from '@nx-debt/testing';

/** The module `value`'s default export, as a config sees it. */
async function loaded(folder, entry) {
  folder.write({
    'a.txt': '',
    'debt.config.mjs': `import value from './${entry}';
      export default { fileRules: [{ id: 'R', debtScore: 1, include: 'a.txt', title: JSON.stringify(value) }] };`,
  });
  return JSON.parse((await check(folder)).rules[0].title);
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
    'CommonJS',
    {
      'main.mjs':
        "import b, { one } from './b.cjs'; export default [Object.keys(b), one, await b.later, b.missing, b.main];",
      'b.cjs': `#!/usr/bin/env node
        exports.__esModule = true; exports.default = 0; exports.one = this === exports;
        exports.later = import('./c.mjs').then((it) => it.default); exports.main = require('./lib');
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
  ['a re-export of a type', "import * as all from './again'; export default Object.keys(all);", ['n']],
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
  ["require('./waits');", 'main.ts:1: "./waits" awaits at its top level'],
])('names the line of an error in %j', async (source, message) => {
  const folder = new Folder({
    'main.ts': source,
    'b.ts': 'export const n = 1;',
    'waits.ts': 'export default await 1;',
  });
  await expect(loaded(folder, 'main.ts')).rejects.toThrow(message);
});
