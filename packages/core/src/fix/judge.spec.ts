import { type Fields, runFix } from './fix.fixture';

const IMPORT = "import { New } from 'n';\n";
const CALL: Fields = { pattern: 'old($A)', fix: { with: 'New($A)', import: IMPORT } };
const RENAME: Fields = { pattern: 'Old', from: 'o', fix: { with: 'New', import: IMPORT } };
const CONST: Fields = { pattern: 'var $A = $B', fix: 'const $A = $B' };
const LOG: Fields = { pattern: 'log($$$)', fix: '' };
const to = (fix: Fields['fix']): Fields => ({ pattern: 'old($A)', fix });

test.each<[Fields, string, string, string]>([
  [CONST, 'a.ts', 'var a = 1; f(() => a++);', '`a` is a constant, and is assigned to'],
  [CONST, 'a.ts', 'f(a); var a = 1;', '`a` is used before its declaration'],
  [to('next<T>($A)'), 'a.js', 'old(a);', 'types into JavaScript'],
  [to({ with: 'f($A)', import: "import type { T } from 'n'" }), 'a.js', 'old(a);', 'types into JavaScript'],
  [to('$A as T'), 'a.vue', '<script>\nx = old(a);\n</script>', 'types into JavaScript'],
  [RENAME, 'a.d.ts', "type A = import('o').Old;", 'make the file a module'],
  [CALL, 'a.ts', 'declare const a: 1;\nold(a);', 'make the file a module'],
  [RENAME, 'a.ts', "import { Old } from 'o';\nfunction f<New>(a: Old) {}", 'uses for something else'],
  ...[
    'enum E { New = 5, B = Old }',
    "enum E { 'New' = 5 }\nenum E { B = Old }",
    'namespace N { export const New = 1 }\nnamespace N { f(Old) }',
    'namespace N { export var New = 1 }\nnamespace N { f(Old) }',
    'namespace A.New { f(Old) }',
    'namespace N { import New = M.a; f(Old) }',
    'function f() { using New = g(); return Old }',
  ].map((code): [Fields, string, string, string] => [
    RENAME,
    'a.ts',
    `import { Old } from 'o';\nimport { New } from 'n';\n${code}`,
    'uses for something else',
  ]),
  [to('Number($A)'), 'a.ts', "enum E { Number, B = old('2') }", 'means something else'],
  [CALL, 'a.ts', 'namespace App { old(a); }', 'make the file a module'],
  [CALL, 'a.cts', "import type { A } from 'a';\nold(a);", 'may not allow one'],
  [CALL, 'a.cts', "import a = require('a');\nold(a);", 'may not allow one'],
  [CALL, 'a.ts', 'old(a);\nb |> c;', 'The file does not parse'],
  [CALL, 'a.js', 'with (a) old(b);', 'make the file a module'],
  [CALL, 'a.ts', "jest.mock('x', () => ({ a: f(old(1)) }));", "a mock's factory"],
])('%j is left in %s: %j', async (fields, path, before, reason) => {
  const { bytes, reasons } = await runFix(fields, before, { path });
  expect([bytes, reasons]).toEqual([undefined, [expect.stringContaining(reason)]]);
});

test.each<[Fields, string, string, string]>([
  [{ ...CONST, fix: 'export const $A = $B' }, 'a.ts', 'var a = 1;', 'export const a = 1;'],
  [CONST, 'a.ts', 'f(() => a); var a = 1;', 'f(() => a); const a = 1;'],
  [to('f<T>($A)'), 'a.js', 'let b: T = old(a);', 'let b: T = f<T>(a);'],
  [to('$A as T'), 'a.vue', '<script lang="ts">x = old(a)</script>', '<script lang="ts">x = a as T</script>'],
  [
    to('f($A)'),
    'a.ts',
    'export @a class A { m(@b c) { old(c); } }',
    'export @a class A { m(@b c) { f(c); } }',
  ],
  [to('f($A)'), 'a.js', "export v from 'v';\nold(1);", "export v from 'v';\nf(1);"],
  [RENAME, 'a.ts', "import { Old } from 'o';\nf({ Old });", `${IMPORT}f({ Old: New });`],
  [RENAME, 'a.ts', "import { Old } from 'o';\nexport { Old };", `${IMPORT}export { New as Old };`],
  [LOG, 'a.ts', 'a = b\nlog(1) // why\n;[c] = d', 'a = b\n// why\n;[c] = d'],
  [to('if ($A) f();'), 'a.ts', 'old(a) // why\nb()', 'if (a) f(); // why\nb()'],
  [{ imports: 'o', fix: '' }, 'a.ts', "import 'o' // why\nb()", '// why\nb()'],
  [{ imports: 'o', fix: '' }, 'a.ts', "import 'o';\nb();", 'b();'],
  [LOG, 'a.ts', 'a()\nlog(1) // why\nif (b) log(2) // so\nc()', 'a()\n// why\nif (b) {} // so\nc()'],
])('%j is made in %s: %j', async (fields, path, before, after) => {
  expect(await runFix(fields, before, { path })).toMatchObject({ text: after, reasons: [] });
});

test.each([
  "enum E { 'Old' = 5, B = Old }",
  'enum E { Old = 5 }\nenum E { B = Old }',
  'namespace N { export const Old = 1 }\nnamespace N { f(Old) }',
  'function f() { using Old = g(); return Old }',
  'namespace N { namespace Old { export type A = 1 } let a: Old.A }',
])('a name is not the import in %j', async (code) => {
  const { fixed, left } = await runFix(RENAME, `import { Old } from 'o';\n${code}`);
  expect([fixed, left]).toEqual([[], []]);
});

test.each([
  'namespace N { const New = 1 }\nnamespace N { f(Old) }',
  'namespace A { export namespace N { export const Old = 1 } }\nnamespace B { export namespace N { f(Old) } }',
  'namespace N { namespace Old { export type A = 1 } f(Old) }',
])('a name is the import in %j', async (code) => {
  expect((await runFix(RENAME, `import { Old } from 'o';\n${code}`)).text).toContain('f(New)');
});
