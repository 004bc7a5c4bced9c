import { findPatternFrom, findUses } from '../index';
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
});
