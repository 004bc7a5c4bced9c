import { type Fields, runFix } from './fix.fixture';

const rule = (pattern: string, fix: Fields['fix'], more: Fields = {}): Fields => ({ pattern, fix, ...more });
const DOUBLE = rule('double($A)', '$A * 2');
const NIL = rule('isNil($A)', '$A == null');
const OR = rule('or($A, $B)', '$A ?? $B');
const EACH = rule('each($A, $F)', '$A.forEach($F)');
const TRACK = rule('track($$$A)', 'send($$$A, ctx)');
const LOG = rule('log($$$)', '');
const WRAP = rule('wrap($A)', 'box($A)');
const SWAP = rule('old($A, $B)', 'next($B, $A)');
const LENGTH = rule('size($A)', '$A.length');
const LAST = rule('$A[$A.length - 1]', '$A.at(-1)');
const LODASH_NIL = { ...NIL, from: 'lodash' };
const PROMISE = rule('$A.toPromise()', {
  with: 'lastValueFrom($A)',
  import: "import { lastValueFrom } from 'rxjs'",
});
const RX = "import { lastValueFrom } from 'rxjs';\n";

async function expectFixed(fields: Fields | Fields[], before: string, after: string, path = 'a.ts') {
  const { text, reasons } = await runFix(fields, before, { path });
  expect({ text, reasons }).toEqual({ text: after, reasons: [] });
  expect((await runFix(fields, after, { path })).bytes).toBeUndefined();
}

describe('code keeps its grouping', () => {
  test.each<[Fields, string, string]>([
    [DOUBLE, 'x = double(a + 1) + double(b * c);', 'x = (a + 1) * 2 + b * c * 2;'],
    [NIL, 'if (!isNil(x) && isNil(y)) go();', 'if (!(x == null) && y == null) go();'],
    [OR, 'x = or(a, b) || or(c && d, e);', 'x = (a ?? b) || ((c && d) ?? e);'],
    [
      rule('assign({}, $A)', '{ ...$A }'),
      'f(() => assign({}, a), assign({}, b));',
      'f(() => ({ ...a }), { ...b });',
    ],
    [
      LENGTH,
      'x = size(a?.b) + size(1) + size(await c);',
      'x = (a?.b).length + (1).length + (await c).length;',
    ],
    [rule('neg($A)', '-$A'), 'x = a -neg(-b) ** 2 -neg(c);', 'x = a -(- -b) ** 2 - -c;'],
    [rule('make($A)', 'new $A()'), 'x = make(a.b().C);', 'x = new (a.b().C)();'],
    [rule('get($A)', '$A?.b'), 'x = get(a).c + get(a)?.c;', 'x = (a?.b).c + a?.b?.c;'],
    [rule('$A.old()', '$A.next()'), 'a?.b.old().old().c;', 'a?.b.next().next().c;'],
    [rule('has($A, $B)', '$B in $A'), 'for (let x = has(a, b); ; );', 'for (let x = (b in a); ; );'],
    [rule('Array<$T>', '$T[]'), 'let a: Array<A | B>, b: Array<Array<C>>;', 'let a: (A | B)[], b: C[][];'],
    [NIL, 'x = a + isNil(b)!;', 'x = a + (b == null)!;'],
    [PROMISE, `${RX}await http.get<T>(url).toPromise();`, `${RX}await lastValueFrom(http.get<T>(url));`],
    [rule('double($A)', ({ A }) => `${A} * 2`), 'x = double(a + 1);', 'x = (a + 1) * 2;'],
    [{ regex: /double\((.*?)\)/, fix: '$1 * 2' }, 'x = -double(a + 1);', 'x = -((a + 1) * 2);'],
    [{ text: 'LIMIT', fix: 'a + b' }, 'x = LIMIT * 2; // LIMIT', 'x = (a + b) * 2; // a + b'],
  ])('%j on %j', (fields, before, after) => expectFixed(fields, before, after));
});

describe('statements and lists stay apart', () => {
  test.each<[Fields, string, string]>([
    [EACH, 'a = b\neach([1], f)\n', 'a = b\n;[1].forEach(f)\n'],
    [EACH, 'a = b;\neach([1], f);\nif (c) each([2], f);', 'a = b;\n[1].forEach(f);\nif (c) [2].forEach(f);'],
    [EACH, 'each(a, f)\neach([1], f)\n', 'a.forEach(f)\n;[1].forEach(f)\n'],
    [TRACK, 'track(); track(a,); track(a, ...b);', 'send(ctx); send(a, ctx); send(a, ...b, ctx);'],
    [rule('track($$$A)', 'send(ctx, $$$A)'), 'track(); track(a);', 'send(ctx); send(ctx, a);'],
    [LOG, 'if (d) log(x);\nsave();', 'if (d) {}\nsave();'],
    [LOG, 'a();\n  log(x.y, 1);\nlog(); b(); log(); // c\n', 'a();\nb(); // c\n'],
    [LOG, 'a = b\nlog(1);\nlog(2);\n[c] = d', 'a = b\n;\n[c] = d'],
    [LOG, 'a = b\nlog(1)\n;[c] = d', 'a = b\n;[c] = d'],
    [{ regex: /log\(.*\);/, fix: '' }, 'if (d) log(x);\nsave(); log(y);', 'if (d) {}\nsave(); '],
    [rule('function f() {}', 'const f = noop'), 'function f() {}\n[a] = b;', 'const f = noop;\n[a] = b;'],
    [rule('debugger', ''), 'a();\n/* v8 ignore next */\ndebugger;\nb();', 'a();\nb();'],
    [
      [rule('day($A)', 'at($A)'), rule('day($A).year()', 'yearOf($A)', { id: 'YEAR' })],
      'day(day(a)).year();',
      'yearOf(at(a));',
    ],
    [WRAP, 'wrap(wrap(x));', 'box(box(x));'],
    [rule('var $A = $B', 'let $A = $B'), 'var a = 1;\nvar b = 2\n', 'let a = 1;\nlet b = 2\n'],
    [
      rule('check($A)', 'if (!$A) fail();'),
      'if (a) check(b || c); else d();',
      'if (a) { if (!(b || c)) fail(); } else d();',
    ],
    [
      rule('standalone: true', '', { include: '*.ts' }),
      'f({ a, standalone: true }, { standalone: true, b });',
      'f({ a }, { b });',
    ],
    [rule('old($$$A)', 'next($$$A)'), 'old(\n  a, // why\n  b,\n);', 'next(\n  a, // why\n  b,\n);'],
    [rule('$A && $A.$B', '$A?.$B'), 'x = a.b && a.b.c;', 'x = a.b?.c;'],
    [rule('load($A)', 'await read($A)'), 'async () => load(a).b;', 'async () => (await read(a)).b;'],
  ])('%j on %j', (fields, before, after) => expectFixed(fields, before, after));

  test('in JSX and in a stylesheet', async () => {
    const button = rule('<Old $$$P>$$$C</Old>', '<New $$$P>$$$C</New>');
    await expectFixed(
      button,
      'x = <Old a="1" {...b}>\n  c {d}\n</Old>;',
      'x = <New a="1" {...b}>\n  c {d}\n</New>;',
      'a.tsx',
    );
    await expectFixed(rule('<Gap />', 'null'), 'x = <p><Gap /></p>;', 'x = <p>{null}</p>;', 'a.tsx');
    await expectFixed(rule('<Gap />', ''), 'x = <p>a<Gap /> {b}</p>;', 'x = <p>a {b}</p>;', 'a.tsx');
    await expectFixed(
      rule('<W>$$$C</W>', '$$$C'),
      'x = <p>a<W> {b}\n</W></p>;',
      'x = <p>a {b}</p>;',
      'a.tsx',
    );
    await expectFixed(rule('grid-gap: $A', 'gap: $A'), 'a { grid-gap: 1px; }', 'a { gap: 1px; }', 'a.css');
  });
});

describe('a finding is left, with the reason', () => {
  test.each<[Fields | Fields[], string, string]>([
    [SWAP, 'old(a, /* why */ b);', 'lose the comment `/* why */`'],
    [LOG, 'log(/* why */);', 'lose the comment'],
    [SWAP, 'old(f(), g());', 'run `g()` before `f()`'],
    [SWAP, 'old(i++, i);', 'run `i` before `i++`'],
    [rule('fetch($A)', 'retry(() => fetch($A))'), 'fetch(url);', 'still match'],
    [rule('isNil($A)', '$A === null || $A === undefined'), 'isNil(next());', 'repeat `next()`'],
    [rule('old($A, $B)', 'next($A)'), 'old(a, b());', 'drop `b()`'],
    [rule('old($$$)', 'next()'), 'old(b());', 'drop `b()`'],
    [LOG, 'log(next());', 'drop `next()`'],
    [LOG, 'x = log(a);', 'uses its value'],
    [LOG, '// othertool-ignore\nlog(a);\nb();', 'comment on the line above'],
    [{ regex: /log\(a\);\n/, fix: '' }, '// @ts-ignore\nlog(a);\nb();\n', 'comment on the line above'],
    [rule('if (D) { log($$$) }', ''), 'if (D) { log(a) } else { b() }', 'lose `else'],
    [rule('const A = $B', ''), 'export const A = 1;\nconst b = 2;', 'no longer export `A`'],
    [rule('function $F() {}', 'const $F = () => {}'), 'export default function f() {}', 'not parse'],
    [
      rule('defer($F)', 'setTimeout($F)'),
      "import { setTimeout } from 't';\ndefer(f);",
      '`setTimeout`, which means',
    ],
    [rule('load($A)', 'await read($A)'), 'load(a);', 'not in an async function'],
    [rule('a()', 'const b = 1'), 'a();\nc(b);', '`b` would mean something else'],
    [{ text: '/* A */', fix: 'a();' }, "/* A */\n'use client';", 'directive'],
    [{ imports: 'shim', fix: '' }, "import 'shim';\nconst a = 1;", 'no longer be a module'],
    [{ imports: 'a', fix: 'b' }, "import 'a';\njest.mock('a');", 'mocks a'],
    [LODASH_NIL, "const { isNil = b } = require('lodash');\nisNil(a);", 'has a default'],
    [LODASH_NIL, "const { isNil: n = b } = require('lodash');\nn(a);", 'has a default'],
    [LODASH_NIL, "let _ = require('lodash');\nif (b) _ = b;\n_.isNil(a);", 'is assigned to'],
    [SWAP, 'old(q.length, q.pop());', 'run `q.pop()` before `q.length`'],
    [SWAP, 'let n = 0; n++; old(n, next());', 'run `next()` before `n`'],
    [WRAP, 'wrap(a); }', 'parse'],
    [LENGTH, 'size(...pair);', 'any number of values'],
    [rule('first($$$A)', '$$$A.at(0)'), 'first(a, b);', 'room for one value'],
    [rule('load($A)', 'await read($A)'), 'async () => () => load(a);', 'only allowed within async'],
    [PROMISE, 's?.toPromise();', 'lose `?.`'],
    [PROMISE, 'a?.s.toPromise();', 'would not skip the fix'],
    [rule('$A.size === 0', '!$A.size'), 'await f<T>(a).size === 0;', 'misreads'],
    [WRAP, 'wrap<T>(a);', 'lose `<T>`'],
    [OR, 'or(a, make());', 'whether or when `make()` runs'],
    [rule('omit($A, $B)', '$A.filter((x) => x !== $B)'), 'omit(a, x.y);', '`x` would mean something else'],
    [rule('later($A)', 'run(function () { return $A; })'), 'later(this.a);', 'another function'],
    [rule('keys($A)', 'Object.keys($A)'), '(Object) => keys(a);', '`Object`, which means something else'],
    [rule('$A.size', 'count($A)'), 'a.size = 1;', 'assigned to'],
    [LAST, '[a[a.length - 1], b] = c;', 'assigned to'],
    [LAST, '({ b: a[a.length - 1] = 1 } = c);', 'assigned to'],
    [LAST, 'a[a.length - 1]! += 1;', 'assigned to'],
    [LAST, '(a[a.length - 1] as B) = 1;', 'assigned to'],
    [rule('$A.indexOf($B) > -1', '$A.includes($B)'), 'a?.b.indexOf(c) > -1;', 'would not skip the fix'],
    [rule('old() {}', ''), 'class A { @On() old() {} next() {} }', 'Its decorator'],
    [rule('old', 'next'), 'x = { old };', 'name of a property'],
    [rule('old($A)', 'next($A'), 'old(a);', 'not parse'],
    [{ text: 'old(', fix: 'next((' }, 'old(a);', 'not parse'],
    [rule('old($A)', () => undefined), 'old(a);', 'returned nothing'],
    [[WRAP, { id: 'BOX', text: 'box' }], 'wrap(a);', 'add a finding of BOX'],
    [[PROMISE, { id: 'LONG', maxLines: 1 }], 'a.toPromise();\n', 'add a finding of LONG'],
    [PROMISE, 'const lastValueFrom = 1;\na.toPromise();', 'uses for something else'],
    [PROMISE, `${RX}(lastValueFrom) => a.toPromise();`, 'uses for something else'],
    [LODASH_NIL, "import { isNil } from 'lodash/fp';\nisNil(a);", 'lodash/fp'],
    [{ imports: 'a', fix: '' }, "import b from 'a';\nb();", 'still uses `b`'],
  ])('%j on %j', async (fields, code, reason) => {
    expect(await runFix(fields, code)).toMatchObject({
      text: code,
      fixed: [],
      reasons: [expect.stringContaining(reason)],
    });
  });

  test('the others in its file are fixed, and it is known at both of its places', async () => {
    const rules = [
      { text: 'old', fix: 'new' },
      { id: 'BAD', regex: /new\.b/ },
    ];
    const { text, fixed, left } = await runFix(rules, 'old.a; // old\nold.b; old.c', { path: 'a.txt' });
    expect(text).toBe('new.a; // new\nold.b; new.c');
    expect(fixed).toHaveLength(3);
    expect(left).toMatchObject([{ was: { line: 2, column: 1 } }]);
    const moved = await runFix(PROMISE, 'a?.toPromise();\nb.toPromise();');
    expect(moved.left).toMatchObject([{ was: { line: 1 }, is: { line: 2 } }]);
  });

  test('an ignored finding stays, and an edit may not put another under its comment', async () => {
    const ignored = '// debt-ignore-next-line R\nwrap(a);\n';
    await expectFixed(WRAP, `${ignored}wrap(b);`, `${ignored}box(b);`);
    const joined = await runFix(
      [
        { text: 'a\n', fix: '' },
        { id: 'B', text: 'b!' },
      ],
      'c # debt-ignore-next-line B\na\nb!',
      { path: 'a.txt' },
    );
    expect(joined.reasons).toEqual(['An ignore comment would hide a finding of B afterwards.']);
  });

  test('a part of a finding that is left stays too', async () => {
    const rules = [rule('day($A)', 'at($A)'), rule('day($A).year()', 'yearOf($A)', { id: 'YEAR' })];
    expect((await runFix(rules, 'day(day(a)) /* why */.year();')).text).toBe('day(at(a)) /* why */.year();');
  });

  test('only the findings that are asked for are fixed, also within others', async () => {
    const code = 'wrap(wrap(wrap(a)));';
    const [outer, , inner] = (await runFix(WRAP, code)).fixed.map(({ fingerprint }) => fingerprint);
    expect((await runFix(WRAP, code, { only: [outer, inner] as string[] })).text).toBe('box(wrap(box(a)));');
  });
});

describe('imports', () => {
  test.each<[Fields, string, string, string?]>([
    [PROMISE, 'feed.toPromise()', `${RX}lastValueFrom(feed)`],
    [
      PROMISE,
      '"use client"\n\na.toPromise()',
      '"use client"\nimport { lastValueFrom } from "rxjs"\n\nlastValueFrom(a)',
    ],
    [
      PROMISE,
      '#!/bin/node\n// Licence\n\n/** A. */\na.toPromise();',
      `#!/bin/node\n// Licence\n\n${RX}/** A. */\nlastValueFrom(a);`,
    ],
    [
      PROMISE,
      '// @ts-nocheck\n/** A. */\na.toPromise();',
      `// @ts-nocheck\n${RX}/** A. */\nlastValueFrom(a);`,
    ],
    [
      PROMISE,
      "import { of } from 'rxjs';\nof().toPromise();",
      "import { of, lastValueFrom } from 'rxjs';\nlastValueFrom(of());",
    ],
    [
      PROMISE,
      "import {\n  of,\n} from 'rxjs';\nof().toPromise();",
      "import {\n  of,\n  lastValueFrom,\n} from 'rxjs';\nlastValueFrom(of());",
    ],
    [
      PROMISE,
      "import type { A } from 'rxjs'; // a\na.toPromise();",
      `import type { A } from 'rxjs'; // a\n${RX}lastValueFrom(a);`,
    ],
    [
      PROMISE,
      "const a = require('a');\na.toPromise();",
      "const a = require('a');\nconst { lastValueFrom } = require('rxjs');\nlastValueFrom(a);",
      'a.js',
    ],
    [
      PROMISE,
      '<script>\n  a.toPromise();\n</script>',
      `<script>\n  ${RX}  lastValueFrom(a);\n</script>`,
      'a.svelte',
    ],
    [LODASH_NIL, "import { isNil as nil } from 'lodash';\nx = nil(a);", 'x = a == null;'],
    [
      LODASH_NIL,
      "import _, { isNil } from 'lodash';\nx = isNil(_);",
      "import _ from 'lodash';\nx = _ == null;",
    ],
    [
      LODASH_NIL,
      "import _, { b } from 'lodash';\nx = _.isNil(b);",
      "import { b } from 'lodash';\nx = b == null;",
    ],
    [
      LODASH_NIL,
      "import {\n  a,\n  isNil,\n  b,\n} from 'lodash';\nx = isNil(a);",
      "import {\n  a,\n  b,\n} from 'lodash';\nx = a == null;",
    ],
    [
      LODASH_NIL,
      "const a = 1, { isNil } = require('lodash');\nx = isNil(a);",
      'const a = 1;\nx = a == null;',
    ],
    [
      LODASH_NIL,
      "import { isNil } from 'lodash';\nx = isNil(a.map(isNil));",
      "import { isNil } from 'lodash';\nx = a.map(isNil) == null;",
    ],
    [
      rule('map($A, $F)', '$A.map($F)', { from: 'lodash' }),
      "import map from 'lodash/map';\nmap(a, f);",
      'a.map(f);',
    ],
    [
      rule('once($F)', { with: 'once($F)', import: "import { once } from 'kit'" }, { from: 'lodash' }),
      "import { once } from 'lodash';\nonce(f);",
      "import { once } from 'kit';\nonce(f);",
    ],
    [
      { imports: 'lodash', fix: 'lodash-es' },
      'import a from "lodash/get";\nrequire(`lodash`);',
      'import a from "lodash-es/get";\nrequire(`lodash-es`);',
    ],
    [
      LOG,
      "<script>\nimport n from 'n';\nlog(n);\nx = $n;\n</script>",
      "<script>\nimport n from 'n';\nx = $n;\n</script>",
      'a.svelte',
    ],
    [
      LOG,
      "<script setup>\nimport n from 'n';\nlog(n);\n</script><template>{{ n-1 }}</template>",
      "<script setup>\nimport n from 'n';\n</script><template>{{ n-1 }}</template>",
      'a.vue',
    ],
    [LOG, '<script>\nlog(a);\n</script>', '<script>\n</script>', 'a.vue'],
    [
      LOG,
      "/** @jsx el */\nimport el from 'el';\nlog(el);\n<a />;",
      "/** @jsx el */\nimport el from 'el';\n<a />;",
      'a.jsx',
    ],
    ...['declare global {}', 'await b;', 'const b = 1;'].map((rest) => [
      LODASH_NIL,
      `import { isNil } from 'lodash';\nisNil(a);\n${rest}`,
      `export {};\na == null;\n${rest}`,
    ]),
    [LOG, "import a from 'a';\nconst b = require('b');\nlog(a, b);", "import 'a';\nrequire('b');\n"],
    [LOG, "import { A } from 'a';\nimport b from 'node:os';\nlog(b as A);\nc();", 'c();'],
    [
      LODASH_NIL,
      "// eslint-disable-next-line x\nimport { isNil } from 'lodash';\nx = isNil(a);",
      'x = a == null;',
    ],
    [
      PROMISE,
      "'use client' // a\n\na.toPromise()",
      `'use client' // a\n${RX.replace(';', '')}\nlastValueFrom(a)`,
    ],
    [
      PROMISE,
      '// Copyright\n// MIT\n// @ts-ignore\na.toPromise();',
      `// Copyright\n// MIT\n${RX}// @ts-ignore\nlastValueFrom(a);`,
    ],
    [
      PROMISE,
      "const env = require('env');\nenv.load();\nmain();\nconst b = require('b');\nfunction main() { a.toPromise(); }",
      "const env = require('env');\nenv.load();\nconst { lastValueFrom } = require('rxjs');\nmain();\nconst b = require('b');\nfunction main() { lastValueFrom(a); }",
      'a.js',
    ],
    [
      rule('make()', { with: 'new B()', import: "import { B } from 'b'" }),
      "import type { B } from 'b';\nlet a: B = make();",
      "import { B } from 'b';\nlet a: B = new B();",
    ],
    [
      rule('old()', { with: 'b()', import: "import { b } from './lib/b'" }),
      'old();',
      "import { b } from '../../lib/b';\nb();",
      'app/ui/a.ts',
    ],
    [
      rule('Old', { with: 'Next', import: "import { Next } from 'next'" }, { from: 'old' }),
      "import { Old } from 'old';\nx = [<Old><Old.A>b</Old.A></Old>, { Old }];\nexport { Old };",
      "import { Next } from 'next';\nx = [<Next><Next.A>b</Next.A></Next>, { Old: Next }];\nexport { Next as Old };",
      'a.tsx',
    ],
    [
      PROMISE,
      'a(__dirname).toPromise();',
      "const { lastValueFrom } = require('rxjs');\nlastValueFrom(a(__dirname));",
      'a.js',
    ],
    [
      rule('A', '1', { from: 'a' }),
      "import { A, c } from 'a';\nenum E { A, B = A }\nc(A);",
      "import { c } from 'a';\nenum E { A, B = A }\nc(1);",
    ],
    [{ imports: 'shim', fix: '' }, "import 'shim';\nrequire('shim/a');\nb();", 'b();'],
  ])('%j on %j', (fields, before, after, path = 'a.ts') => expectFixed(fields, before, after, path));

  test('none is added where another script would not see it', async () => {
    const { bytes, reasons } = await runFix(
      PROMISE,
      '---\na.toPromise();\n---\n<script>b.toPromise();</script>',
      { path: 'a.astro' },
    );
    expect([bytes, reasons[0]]).toEqual([undefined, expect.stringContaining('do not share')]);
  });
});

describe("the file's own style stays", () => {
  test('its quotes, and its indentation outside strings', () =>
    expectFixed(
      rule('old($A)', "next({\n  a: $A,\n  b: 'b',\n  c: `1\n2`,\n})"),
      'if (x === "") {\n  old(`\n`);\n}',
      'if (x === "") {\n  next({\n    a: `\n`,\n    b: "b",\n    c: `1\n2`,\n  });\n}',
    ));

  test('the end of each line', () =>
    expectFixed(
      PROMISE,
      'a;\r\nb;\nc(\r\n).toPromise();\r\n',
      `${RX.trim()}\r\na;\r\nb;\nlastValueFrom(c(\r\n));\r\n`,
    ));

  test.each<[string, (text: string) => Buffer]>([
    ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16, big-endian', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('%s', async (_, encode) => {
    expect((await runFix(WRAP, encode("'é€'; wrap('ü');"))).bytes).toEqual(encode("'é€'; box('ü');"));
  });

  test('a file that could not be written back as it is stays whole', async () => {
    const { bytes, reasons } = await runFix(WRAP, Buffer.from('wrap(a); // é', 'latin1'));
    expect([bytes, reasons]).toEqual([undefined, [expect.stringContaining('not valid UTF-8')]]);
  });
});

test.each<[Fields, string]>([
  [rule('old($A)', 'next($B)'), 'it uses $B, which the pattern does not capture'],
  [rule('old($$$A)', 'next($A)'), 'it uses $A, which the pattern does not capture'],
  [rule('old($$$)', 'next($$$)'), 'it uses $$$, which the pattern does not capture'],
  [{ regex: /a(b)/, fix: '$2' }, 'it uses $2, which the regex does not capture'],
  [{ uses: 'lodash', fix: '' }, 'not with "uses"'],
  [rule('old()', { with: 'a()', import: 'a' }), 'is not one import statement'],
  [{ from: 'lodash' }, '"from" needs a "pattern"'],
])('%j is a config error', (fields, message) => expect(runFix(fields, '')).rejects.toThrow(message));

test('an empty rest takes its comma along', async () => {
  await expectFixed(
    rule('old($A, $$$B)', 'next($A, ctx, $$$B)'),
    'old(1); old(2, 3);',
    'next(1, ctx); next(2, ctx, 3);',
  );
});

test('a use in a template is left, and keeps its import', async () => {
  const component = (code: string): string =>
    `<script setup>\nimport { isNil } from 'lodash';\nf(${code});\n</script><template>{{ isNil(b) }}</template>`;
  expect(await runFix(LODASH_NIL, component('isNil(a)'), { path: 'a.vue' })).toMatchObject({
    text: component('a == null'),
    reasons: [expect.stringContaining('It is in a template')],
  });
});
