import { findPatternFrom, findUses } from '..';
import { marked } from '../marked.fixture';

describe('findUses', () => {
  test.each<[string, string, string[]?, string?]>([
    ['named and renamed', "import { get, map as m } from 'lodash'; §get(§m); x = { §get, m: 1 }.get;"],
    ['default and namespace', "import _, * as all from 'lodash'; §_.get(§all['map'], §_);"],
    [
      'require',
      "const _ = require('lodash'), { a, b: c } = require('lodash/fp'); §_(§a, §c); §require('lodash').d();",
    ],
    [
      'types and JSX',
      "import * as _ from 'lodash'; let a: §_.List<typeof §_.b> = <§_.C></_.C>;",
      undefined,
      'a.tsx',
    ],
    [
      'exports',
      "import { a } from 'lodash'; export { §a as b }; export { §c } from 'lodash'; export { a } from 'x';",
    ],
    [
      'no other package, and no bare import',
      "import { a } from 'lodash-es'; import 'lodash'; require('lodash'); a();",
    ],
    [
      'no name that hides it',
      `import { a } from 'lodash';
      (a) => a; a => a; ({ b: [a] }) => a; ({ b = §a }) => 1; try {} catch (a) { a } for (const a of b) a;
      function f() { a; { var a; } } { class a {} a; } (function a() { a }); { let a; } §a; type T<a> = a;`,
    ],
    ['a require within a function', "function f() { const a = require('lodash'); §a(); } a();"],
    [
      'the chosen names, however they are spelt',
      "import _, { get as g, map } from 'lodash'; import p from 'lodash/get'; §g(map, §_.get, _.map, §p); const { get } = §_;",
      ['get'],
    ],
    [
      'both scripts of a component',
      "<script>import { a } from 'lodash'; §a();</script><script setup>§a();</script>",
      undefined,
      'a.vue',
    ],
    [
      'a re-export of everything',
      "export §* from 'lodash'; export §* as _ from 'lodash'; export type §* from 'lodash/fp'; export * from 'x';",
    ],
    [
      'what hands on the chosen names',
      `export §* from 'lodash'; export §* as all from 'lodash'; export §* from 'lodash/get'; export * from 'lodash/map';
      import * as _ from 'lodash'; export { §_ }; export default §_; export const a = _.map;
      module.exports = §require('lodash'); module.exports = { ...§_, b: 1 }; f({ ..._ });`,
      ['get'],
    ],
    [
      'an import()',
      "§import('lodash').then(f); §(await import('lodash')).a(); const { b } = await import('lodash'); §b(); await import('lodash');",
    ],
    [
      "Vue's expressions",
      `<script setup>import _, { a, b } from 'lodash';</script>
      <template><p :c="§a(1)" @click="§_.d()" v-for="e of §b" title="a" :§a>a {{ §a(e.b, (b) => b) }}</p><!-- {{ a }} --></template>`,
      undefined,
      'a.vue',
    ],
    [
      "Vue's components and directives",
      `<script setup>import ui, { ElRow, Button, draggable, map, vFocus } from 'lodash';</script>
      <template><§ElRow §v-focus.lazy></ElRow><§el-row /><§Button /><button /><§draggable /><map /><§ui.Card /></template>`,
      undefined,
      'a.vue',
    ],
    [
      'no Vue template without setup',
      "<script>import { a } from 'lodash'; export default { methods: { §a } };</script><template>{{ a() }}</template>",
      undefined,
      'a.vue',
    ],
    [
      'Svelte',
      `<script>import { a, Row, row, fade, page } from 'lodash'; f(§$page);</script>
      {#if §a(1)}<§Row {§a} b={§a} transition:§fade|global use:§a={1} class:§a class:a={1} /><row />{/if}{§$page.url}`,
      undefined,
      'a.svelte',
    ],
    [
      "Astro, which does not see a <script>'s names",
      "---\nimport { a, Row } from 'lodash';\n---\n<§Row b={§a} />{c}{§a && <§Row />}<script>import { c } from 'lodash'; §c();</script>",
      undefined,
      'a.astro',
    ],
    [
      'MDX',
      "import { a, Row } from 'lodash';\n\n<§Row b={§a} /> a `{a} <Row />` {§a(1)}",
      undefined,
      'a.mdx',
    ],
  ])('%s', (_, text, names = undefined, path = 'a.ts') => {
    const { file, offsets } = marked(path, text);
    expect(findUses(file, ['lodash'], names).map(({ offset }) => offset)).toEqual(offsets);
  });
});

describe('findPatternFrom', () => {
  const NIL = "import _, { isNil as nil } from 'lodash'; import n from 'lodash/isNil.js';";
  test.each([
    [
      'isNil($A)',
      `${NIL} §_.isNil(a); §nil(a); §n(a); isNil(a); _.isNull(a); _(a); (nil) => nil(a); nil(a, b);`,
    ],
    ['_.isNil($A)', `${NIL} §_.isNil(a); §nil(a);`],
    ['!isNil($A)', `${NIL} §!nil(a); nil(a);`],
    ['isNil($A) || isNil($B)', `${NIL} §nil(a) || nil(b); nil(a) || c(b);`],
    ['isNil', `${NIL} a.map(§_.isNil, §nil);`],
    ['lodash($A).value()', `${NIL} §_(a).value(); nil(a).value();`],
    ['merge($$$)', "import { merge } from 'rxjs'; import * as _ from 'lodash'; merge(a); §_.merge(a);"],
    ['<Row>$$$</Row>', "import { Row as R } from 'lodash'; x = [§<R>a</R>, <Row>a</Row>];"],
  ])('%s', (pattern, text) => {
    const { file, offsets } = marked('a.tsx', text);
    expect(findPatternFrom(file, pattern, ['lodash']).map(({ offset }) => offset)).toEqual(offsets);
  });

  test.each([
    ['isNil($A)', '<p v-if="§nil(a)">{{ §_.isNil(a) || isNil(a) }}</p>'],
    ['isNil', '<p :a="§nil"><§nil /></p>'],
  ])('%s in a template', (pattern, text) => {
    const { file, offsets } = marked('a.vue', `<script setup>${NIL}</script><template>${text}</template>`);
    expect(findPatternFrom(file, pattern, ['lodash']).map(({ offset }) => offset)).toEqual(offsets);
  });
});
