import { findImports, syntaxHelpers } from '..';
import { marked } from '../marked.fixture';

describe('findImports', () => {
  test.each([
    [
      'each kind of import',
      'a.ts',
      "§import a from 'lodash';\n§import 'lodash/fp'\n§import type { B } from \"lodash\"",
    ],
    [
      're-exports',
      'a.ts',
      "§export * from 'lodash'; §export { a } from 'lodash'; §export type * from 'lodash';",
    ],
    [
      'calls',
      'a.cjs',
      "const a = §require('lodash'); §import(/* lazy */ 'lodash/get'); §import(`lodash/${b}`)",
    ],
    ["TypeScript's own forms", 'a.ts', "§import a = require('lodash'); type B = §import('lodash').B;"],
    [
      'import attributes',
      'a.mjs',
      "§import a from 'lodash/package.json' with { type: 'json' };\n§import 'lodash';",
    ],
    ['an export of an import once', 'a.ts', "§import a from 'lodash'; export { a };"],
    [
      'no other package',
      'a.ts',
      "import a from 'lodash-es'; import b from './lodash'; import c from '@a/lodash';",
    ],
    [
      'no other call',
      'a.js',
      "jest.mock('lodash'); require.resolve('lodash'); a.require('lodash'); require(f('lodash'))",
    ],
    ['no exported string', 'a.ts', "export default 'lodash'; export const a = 'lodash';"],
    ['no comment', 'a.ts', "// import a from 'lodash'\n/*\nimport b from 'lodash'\n*/ import c from 'c';"],
    ['no string', 'a.ts', "import a from 'a';\nconst b = `\nimport b from 'lodash';\n`;"],
    ['no JSX text', 'a.js', "const a = <p>\nimport b from 'lodash'\n</p>;"],
    [
      'past quotes in comments',
      'a.ts',
      "'use client';\n§import {\n  a, // it's 'b'\n  /* \"c\" */ d,\n} from 'lodash';",
    ],
    ['past non-ASCII text', 'a.ts', "// é😀\n§import é from 'lodash'; const b = '😀'; §require('lodash');"],
    ['in a broken file', 'a.ts', "§import a from 'lodash';\nfunction (( {\nconst b = §require('lodash');"],
    [
      'in Vue',
      'a.vue',
      "<template>import a from 'lodash'</template><script setup lang=\"ts\">§import a from 'lodash'</script>",
    ],
    [
      'in Svelte',
      'a.svelte',
      "<script module>§import 'lodash'</script>{a <b}<script>§import 'lodash'</script>",
    ],
    [
      'not in dead HTML',
      'a.html',
      "<!-- <script>import 'lodash'</script> --><script type=\"text/plain\">import 'lodash'</script>",
    ],
    ['not in prose', 'a.md', "import a from 'lodash';"],
  ])('finds %s', (_, path, text) => {
    const { file, offsets } = marked(path, text);
    expect(findImports(file, ['lodash']).map(({ offset }) => offset)).toEqual(offsets);
  });

  test('counts an import once if two packages name it', () => {
    expect(findImports({ path: 'a.ts', content: "import '@a/b/c';" }, ['@a/b', '@a/b/c'])).toEqual([
      { offset: 0, end: 16 },
    ]);
  });

  test('survives deep nesting', () => {
    const content = `require('a');${'['.repeat(20_000)}${']'.repeat(20_000)}`;
    expect(findImports({ path: 'a.js', content }, ['a'])).toEqual([{ offset: 0, end: 12 }]);
  });
});

describe('findJsImportFrom', () => {
  const find = (content, name, from) =>
    syntaxHelpers({ path: 'a.tsx', content }, (hits) => Math.min(1, hits.length)).findJsImportFrom(
      name,
      from,
    );

  test.each([
    ["import A from 'lib'", 'A', 'lib', 1],
    ["import B, { A } from '@my/lib/deep'", 'A', 'lib', 1],
    ["import { A as B } from 'lib'", 'A', 'lib', 1],
    ["import { B as A } from 'lib'", 'A', 'lib', 1],
    ["import type { A } from 'lib'", 'A', 'lib', 1],
    ["import { type A } from 'lib'", ['B', 'A'], 'lib', 1],
    ["import { $a } from /* new */ 'lib'", '$a', 'lib', 1],
    ["import * as B from 'lib'", 'A', 'lib', 1],
    ["import B = require('lib')", 'A', 'lib', 1],
    ["const b = () => import('lib')", 'A', 'lib', 1],
    ["run();\nimport { A } from 'lib'", 'A', undefined, 1],
    ["import A from 'lib'", 'A', /^lib$/, 1],
    ["import A from 'lib-es'", 'A', /^lib$/, 0],
    ["import { AB, BA /* A */ } from 'lib'", 'A', 'lib', 0],
    ["import { B } from 'lib'; import { A } from 'other'", 'A', 'lib', 0],
    ["import 'lib'; A();", 'A', 'lib', 0],
    ["// import A from 'lib'\n\"import A from 'lib'\"", 'A', 'lib', 0],
    ["export { A } from 'lib'; const { A } = require('lib');", 'A', 'lib', 0],
  ])('%s, asked for %s from %s, gives %d', (content, name, from, answer) => {
    expect(find(content, name, from)).toBe(answer);
  });

  test.each([['*'], [null], [undefined], [[]], [['B', null]]])('%j is any name', (name) => {
    expect([find("import 'lib'", name, 'lib'), find("import 'other'", name, 'lib')]).toEqual([1, 0]);
  });

  test('records each import, of which one stands for the file', () => {
    const { file, offsets } = marked(
      'a.ts',
      "import 'b';\n§import A from 'lib';\n§import { A as C } from 'lib';",
    );
    const places = [];
    syntaxHelpers(file, (hits, once) =>
      places.push(
        hits.map(({ offset }) => offset),
        once,
      ),
    ).findJsImportFrom('A', /lib/g);
    expect(places).toEqual([offsets, true]);
  });

  test('rejects arguments of the wrong type', () => {
    expect(() => find('', /A/, 'lib')).toThrow('the name must be a string or a list of strings, got /A/');
    expect(() => find('', 'A', 1)).toThrow('findJsImportFrom: the source must be a string');
  });
});

test.each([
  [
    'a.ts',
    "§export { default as a } from 'old/a.json' with { type: 'json' };\n§export * from 'old' assert { type: 'json' }",
  ],
  [
    'a.ts',
    "§export type * as a from 'old'; §import defer * as b from 'old'; export §import c = require('old');",
  ],
  ['a.ts', "let a: §import('old').B<C>[]; f<typeof §import('old')>();"],
  ['a.vue', `<template><a b="{{" /></template><script>§import a from 'old'; f({ b: { c }})</script>`],
  ['a.astro', `---\n§import A from 'old';\n---\n<p>import b from 'old'</p><script>§import 'old'</script>`],
  [
    'a.mdx',
    "§import A from 'old'\n\nWe\nimport b from 'old'\n\n```js\n\nimport c from 'old'\n```\n\n§export { D } from 'old'",
  ],
])('finds the imports in %s: %j', (path, text) => {
  const { file, offsets } = marked(path, text);
  const noteUnparsed = jest.fn();
  expect(findImports({ ...file, noteUnparsed }, ['old']).map(({ offset }) => offset)).toEqual(offsets);
  expect(noteUnparsed).not.toHaveBeenCalled();
});
