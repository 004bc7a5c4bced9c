import { findPattern, forFiles, patternProblem } from '..';
import { marked } from '../marked.fixture';

function expectFinds(pattern, path, text, include = []) {
  const { file, offsets } = marked(path, text);
  expect(patternProblem(pattern)).toBeUndefined();
  expect(findPattern(file, forFiles(pattern, include)).map(({ offset }) => offset)).toEqual(offsets);
}

test.each([
  ['@Input($$$)', 'a.ts', 'class A { §@Input() a = 1; §@Input("b") set c(v) {} @Output() d; e = Input() }'],
  ['@Inject($A)', 'a.ts', 'class A { constructor(§@Inject(X) x: X) {} }'],
  ['@Component($$$)', 'a.ts', '§@Component({}) export class A {}'],
  ['@observable', 'a.js', 'class A { §@observable a; @observable.ref b }'],
  ['@Input() $A', 'a.ts', 'class A { §@Input() a: string; §@Input() public b = 1; @Output() c }'],
  [
    'ngOnInit() { $$$ }',
    'a.ts',
    'class A { §ngOnInit() { a() } } class B { §public ngOnInit(): void {} c = ngOnInit() }',
  ],
  ['private $A: any', 'a.ts', 'class A { §private a: any; private b: string; c: any }'],
  ['catch ($E) {}', 'a.ts', 'try {} §catch (e) {} try {} §catch (e: any) {} try {} catch (e) { f() }'],
  ['case 1: $$$', 'a.js', 'switch (a) { §case 1: b(); case 2: c() }'],
  ['standalone: false', 'a.ts', 'f({ §standalone: false }, { standalone: true })'],
  ['changeDetection: $A', 'a.ts', 'f({ §changeDetection: a.b })'],
  ['style={$A}', 'a.tsx', '<a §style={b} c={style} />'],
  ['data-testid="a"', 'a.tsx', '<a §data-testid="a"><b data-testid="b" /></a>'],
  ['target="_blank"', 'a.html', `<a §target="_blank"></a><a §target='_blank'></a><a target="_top"></a>`],
  ['<Old $$$>', 'a.tsx', '[§<Old a>b</Old>, §<Old>c</Old>, <New>d</New>]'],
  ['if ($A == null)', 'a.js', '§if (a == null) { b() } else c(); §if (d == null) e(); if (f) {}'],
  ['catch ($E)', 'a.js', 'try {} §catch (e) { f() }'],
  ['{ $$$, a: 1, $$$ }', 'a.js', 'f(§{ b, a: 1, c }, { b, a: 2, c })'],
  ['any', 'a.ts', 'let a: §any, many;'],
  ['any[]', 'a.ts', 'let a: §any[], b: any;'],
  ['Record<string, $T>', 'a.ts', 'let a: §Record<string, 1>, b: Record<number, 1>;'],
])('code that cannot stand alone: %s', (...row) => expectFinds(...row));

test.each([
  ['f($A, $$$REST)', 'a.js', '§f(1); §f(1,); §f(1, 2, 3); §f(1 /* a */); f();'],
  ['f($A, $$$,)', 'a.js', '§f(1); §f(1, 2); f();'],
  ['f($$$, done)', 'a.js', '§f(done); §f(1, done); f(done, 1); f();'],
  ['f(1, $$$, 2)', 'a.js', '§f(1, 2); §f(1, 3, 2); f(1); f(2);'],
  ['f($$$A, $$$B)', 'a.js', '§f(); §f(1); §f(1, 2);'],
  ['new A<B, $$$>("a", $$$)', 'a.ts', "§new A<B>('a'); §new A<B, C>('a', 1); new A<C>('a');"],
  ['[1, $$$]', 'a.js', 'f(§[1], §[1, 2], [2], []);'],
  ['{ $$$, a: 1, $$$ }', 'a.js', 'f(§{ a: 1 }, §{ b, a: 1 }, §{ a: 1, c }, { b })'],
  ['function $F(a, $$$) {}', 'a.ts', '§function f(a) {} §function g(a, b) {} function h() {}'],
  ['const { a, $$$ } = $B', 'a.js', '§const { a } = b; §const { a, c } = b; const { c } = b;'],
  ['f(1, $$$A) || g(2, $$$A)', 'a.js', '§f(1, a) || g(2, a); f(1) || g(2, a);'],
  ['var(--old, $$$)', 'a.css', 'a { top: §var(--old); left: §var(--old, 0); right: var(--new) }'],
])('a rest may be empty: %s', (...row) => expectFinds(...row));

test.each([
  ['scss', '<style>a { top: f(1) }</style><style lang="scss">a { top: §f(1) }</style>'],
  ['css', '<script>f(1)</script><style>a { top: §f(1) }</style><style lang="less">a { top: f(1) }</style>'],
])('a pattern for %s alone', (dialect, text) => {
  expectFinds({ rule: { pattern: 'f($A)' }, dialect }, 'a.vue', text);
  expect(patternProblem({ rule: { pattern: 'f($A)' }, dialect: 'sass' })).toMatch('one of css, scss, less');
});

test.each([
  ['f($$$)', 'a.ts', '§f(1); §f<A>(2); §f <A, B<C>>(); g<A>();'],
  ['f<A>($$$)', 'a.ts', 'f(1); §f<A>(2); f<B>(3);'],
  ['$A.get($$$).then($$$)', 'a.ts', '§a.get<B>(1).then(c); §a.get(1).then<D>(c); §a.get<B>().then<D>();'],
  ['new Subject($$$)', 'a.ts', '§new Subject<void>(); §new Subject();'],
  ['<List $$$ />', 'a.tsx', '[§<List a />, §<List<Row> a />]'],
  ['function $F($$$) { $$$ }', 'a.ts', '§function a() {} §function b<T>(c: T): T { return c }'],
  ['const $A = require($B)', 'a.ts', '§const a: A = require("a"); §const b = require("b")'],
  ['class $A extends Base { $$$ }', 'a.ts', '§class A<T> extends Base<T> {} §class B extends Base {}'],
  ['@Input() $A: $T', 'a.ts', 'class A { §@Input() a!: B; §@Input() c?: D; @Input() e = 1 }'],
  ['f() { $$$ }', 'a.ts', 'class A { §protected override f() {} } class B { @C() §f() {} }'],
  ['class $A extends Base { $$$ }', 'a.ts', '§@Component({}) class A extends Base {}'],
  ['$A.toPromise()', 'a.ts', '§a?.toPromise(); §a.toPromise?.(); a?.toPromised();'],
  [{ kind: 'call_expression', not: { pattern: 'f($$$)' } }, 'a.ts', 'f<A>(); §g<A>();'],
  [{ pattern: { context: 'f($$$)', strictness: 'smart' } }, 'a.ts', '§f(); f<A>();'],
])('types that the pattern leaves out: %j', (...row) => expectFinds(...row));

test.each([
  ['f("a")', 'a.ts', '§f("a"); §f(\'a\'); §f(`a`); f("b"); f(a);'],
  ["f('a', 'b')", 'a.js', `§f("a", 'b'); §f('a', "b"); f("b", "a");`],
  [`f("it's")`, 'a.js', `§f("it's"); §f('it\\'s');`],
  ["f('')", 'a.js', '§f(""); f("a");'],
  ["f('$A')", 'a.js', '§f("a"); §f(\'b\'); f(c);'],
  ["import $A from 'a';", 'a.js', '§import a from "a"\n§import b from \'a\';'],
  ['<A b="c" />', 'a.jsx', "§<A b='c' />"],
  ['content: "a"', 'a.css', "a { §content: 'a' }"],
  ['f();', 'a.js', '§f()\n§f();\ng(f())'],
  ['if ($A) { f(); }', 'a.js', '§if (a) { f() }'],
  ['return;', 'a.js', 'function f() { §return; return 1; }'],
  ['f({ a: 1, })', 'a.js', '§f({ a: 1 }); §f({ a: 1, },);'],
  ['$A.map($B => $C)', 'a.ts', '§a.map(b => c); §a.map((b) => c); §a.map((b: B) => c);'],
  ['$A.map(($B) => $C)', 'a.ts', '§a.map(b => c); §a.map((b) => c);'],
])('what a formatter changes: %s', (...row) => expectFinds(...row));

test.each([
  ['React.FC', 'a.tsx', 'const a: §React.FC<P> = b, c: §React.FC = §React.FC, d: React.FCX, e: FC;'],
  ['Old', 'a.ts', 'let a: §Old<§Old[]> = new §Old({ §Old }), b: X.Old = X.Old; class C implements §Old {}'],
  ['undefined', 'a.ts', 'let a: §undefined = §undefined;'],
  ['string', 'a.ts', 'let a: §string = "string";'],
  ['debugger', 'a.ts', '§debugger; a.debugger;'],
])('a name as a value and as a type: %s', (...row) => expectFinds(...row));

test.each([
  [
    'class $A extends B { $$$ }',
    'a.ts',
    '§abstract class A extends B {} §@C() abstract class D extends B<E> {}',
  ],
  ['abstract class $A { $$$ }', 'a.ts', '§abstract class A<T> extends B {} class C {}'],
  [
    'class $A { $$$ }',
    'a.ts',
    '§class A extends B<T> implements C, D {} §class E implements F {} §class G {}',
  ],
  ['class $A extends B { $$$ }', 'a.ts', 'class A extends C {} class D implements B {} class E {}'],
  ['interface $A{ $$$ }', 'a.ts', '§interface A {} §interface B<T> extends C<T>, D { e: 1 }'],
  [
    "import { $$$ } from 'x'",
    'a.ts',
    `§import type { a } from 'x'; §import b, { c } from "x"; import d from 'x'; import { e } from 'xy';`,
  ],
  [
    "import { a } from 'x.y'",
    'a.js',
    "§import { b, a, c } from 'x.y'; §import { a as d } from 'x.y'; import { b as a, ab } from 'x.y'; import { a } from 'x-y';",
  ],
  ["import { a, b } from 'x'", 'a.ts', "§import { b, type a } from 'x'; import { a } from 'x';"],
  ["import type { a } from 'x'", 'a.ts', "§import type { b, a } from 'x'; import { a } from 'x';"],
  ["import { $$$A } from '$B'", 'a.ts', "§import type { a } from 'x'; §import b, { c } from 'y';"],
  ["import * as $A from 'x'", 'a.ts', "§import type * as a from 'x'; §import b, * as c from 'x';"],
])('what a declaration may add: %s', (...row) => expectFinds(...row));

test.each([
  ['f($A, [])', 'a.ts', '"😀//"; §f(\n  a, // 😀\n  /* b */\n  [],\n); f(a, /* [] */ [b]);'],
  ['if ($A) { f(); }', 'a.js', '§if (a) {\n  // b\n  f();\n}'],
  ['$A && g()', 'a.js', '§a &&\n  // b\n  g();'],
  [{ kind: 'call_expression', not: { pattern: 'f([])' } }, 'a.js', 'f(/* a */ []); §f(1);'],
  [
    { rule: { pattern: '$F([])' }, constraints: { F: { regex: '^use' } } },
    'a.js',
    '§use(/* a */ []); f([]);',
  ],
  [{ pattern: 'f([$$$])', regex: 'why' }, 'a.js', '§f([/* why */]); f([]);'],
  [{ pattern: 'f([])', has: { kind: 'comment', stopBy: 'end' } }, 'a.js', '§f([/* a */]); f([]);'],
])('comments inside a match: %j', (...row) => expectFinds(...row));

test.each([
  [
    '$t($$$)',
    'a.vue',
    '<template><p a="$t(0)" :t="§$t(1)" @b="c(); §$t(2)">$t(3) {{ §$t("<") }}</p></template>',
  ],
  [
    'f($$$)',
    'a.vue',
    '<p v-for="(a, i) of §f()" :class="{ a: §f(), b }" /><!-- {{ f() }} --><script>§f()</script>',
  ],
  ['t', 'a.vue', '<t t="t" :t="§t" />'],
  ['f($$$)', 'a.svelte', '<a on:b={() => §f(1)} {...§f()} c="f() {§f()}">{#if §f()}{:else if §f()}{/if}</a>'],
  ['f($$$)', 'a.svelte', '{#each §f() as { a }, i (a)}{@html §f()}{/each}{#await §f() then a}{/await}'],
  ['f($$$)', 'a.astro', '---\n§f();\n---\n<a b={§f()}>{c.map(() => <d>{§f()}</d>)}</a>'],
  ['f($$$)', 'a.mdx', '`{f()}` {§f()}'],
])('expressions in markup: %s in %s', (pattern, path, text) => {
  const { file, offsets } = marked(path, text);
  const noteUnparsed = jest.fn();
  expect(findPattern({ ...file, noteUnparsed }, pattern).map(({ offset }) => offset)).toEqual(offsets);
  expect(noteUnparsed).not.toHaveBeenCalled();
});

test('code that fits two languages is read by the files that its rule includes', () => {
  expectFinds('width: $A', 'a.ts', 'f({ width: 1 })');
  expectFinds('width: $A', 'a.ts', 'f({ §width: 1 })', ['**/*.{ts,tsx}']);
  expectFinds('scale($$$)', 'a.css', 'a { transform: scale(2) }', ['src/**']);
  expectFinds('scale($$$)', 'a.css', 'a { transform: §scale(2) }', ['**/*.{css,scss}', '!old/**']);
});

test.each([
  ["function f(a: import('a').B<§any>, b: import('a').B.C<§any>[], c: §any) {}"],
  ["let a: import('a').B[], b: §any; import('a').then<§any>(f);"],
  ["const a = await f<typeof import('a')>(); let b: §any;"],
  ["export * from 'a' with { type: 'json' }; export type * from 'b'; let a: §any;"],
  ['interface A<in T, out U = §any, in out V = §any> {}'],
])('newer syntax than the grammar has: %s', (text) => {
  const { file, offsets } = marked('a.ts', text);
  const noteUnparsed = jest.fn();
  const found = findPattern({ ...file, noteUnparsed }, { kind: 'predefined_type' });
  expect(found.map(({ offset }) => offset)).toEqual(offsets);
  expect(noteUnparsed).not.toHaveBeenCalled();
});

test('comments and strings that look like such syntax stay as they are', () => {
  const pattern = { any: [{ kind: 'comment' }, { kind: 'string' }], regex: 'export type \\*' };
  expectFinds(pattern, 'a.ts', "§// export type * from\nf(§'export type *');");
});

test('a NUL in a string hides nothing after it', () =>
  expectFinds('f()', 'a.ts', '§f(); "\0"; `\0`; /\0/; §f();'));
