import { syntaxHelpers } from '..';
import { marked } from '../marked.fixture';

function ask(path, text, question) {
  const { file, offsets } = marked(path, text);
  const places = [];
  const record = (hits, once) => {
    const counted = once ? hits.slice(0, 1) : hits;
    places.push(...counted.map(({ offset }) => offset));
    return counted.length;
  };
  const answer = question(syntaxHelpers(file, record));
  expect({ answer, places }).toEqual({ answer: offsets.length, places: offsets });
}

describe('the tags of', () => {
  test.each([
    ['JSX in a .js file', 'a.js', 'const a = §<A.B on={() => b > c} icon={§<Icon />}><>§<svg:g /></></A.B>;'],
    [
      'JSX with generics',
      'a.tsx',
      'useState<View>(); const f = <T,>(a: Array<T>) => §<List<T> a="1" />; a <b;',
    ],
    [
      'JSX with comments and strings',
      'a.jsx',
      "// <A />\nconst a = ['<B />', `<C />`, /<D>/, §<E>{/* <F /> */}</E>];",
    ],
    ['JSX after non-ASCII text', 'a.tsx', "const é = '😀'; §<É>😀§<b /></É>"],
    ['JSX with a bare ampersand', 'a.tsx', 'const a = §<p>Q & A §<b>R&D</b> §<a href="?a&b" /></p>;'],
    ['an unclosed fragment', 'a.tsx', '§<View style={a}>'],
    ['sibling fragments', 'a.tsx', '§<A a />\n§<B b="1" />\n§<C>text</C>\n§<D />'],
    ['a broken script', 'a.tsx', '// <X />\ntype F = <T>(a: T) => T;\nfunction f( { return §<A b={1} /> '],
    ['a broken script with generics', 'a.tsx', 'function f( { g = <T,>(a) => a <b; h<A>(§<B />'],
    ['a .ts file with casts', 'a.ts', 'const a = <any>b; const c = "</p>"; let d: Map<A, B>;'],
    ['a .ts file with JSX', 'a.ts', 'const a = §<A>§<B c={1} /></A>;'],
    ['HTML', 'a.html', '<!doctype html>😀§<p title="a > <b>">1 < 2<!-- <i> -->§<br>§<IMG src=a/b></p>'],
    ['raw text', 'a.html', '§<script>a = "<b>"</script>§<style>/* <i> */</style>§<textarea><u></textarea>'],
    [
      'Vue',
      'a.vue',
      '§<template>§<Title :a="b > c">{{ a <b ? "<i>" : c }}§<u /></Title>§<textarea />§<p /></template>',
    ],
    ['Vue with JSX', 'a.vue', '§<script lang="tsx">const a = ref<B>(§<C />);</script>'],
    [
      'Svelte',
      'a.svelte',
      '{#if a <b}§<A on={() => c > d} e="{f("\'")}" />{/if}{@html \'<i>}\'}§<p>it\'s</p>',
    ],
    [
      'Svelte with tricky code',
      'a.svelte',
      "§<a b={`>${{ c: '`' }.c}`} d={/['}]/} e={() => { // it's >\n}}>§<i>",
    ],
    ['Svelte with an unclosed brace', 'a.svelte', '§<a>{b §<i>'],
    ['Angular blocks', 'a.html', '@if (a <b && f(")")) {§<p>} @else if (c <d) {§<i>} @let e = f <g; §<u>'],
    ['Angular plurals', 'a.html', '{n, plural, =0 {§<b>none</b>} other {{{ n }} §<i>more</i>}}'],
    ['an unclosed interpolation', 'a.html', '§<p>{{ a</p>§<p>{{ b }}</p>'],
    [
      'an inline template',
      'a.ts',
      '@Component({ selector: \'<a>\', template: `é§<p [a]="b > c">${d <e}§<i>` }) class A {}',
    ],
    ['an inline template with escapes', 'a.js', 'f({ "template": "§<p a=\\"> <b>\\">\\n§<i>" })'],
    ['another template language', 'a.hbs', '§<a title="{{t "> <b>"}}">§<i>'],
    ['a literal {{ in Vue', 'a.vue', '§<a b="{{" c="d">§<i e="}}">§<code v-pre>{{</code>§<u>{{ f }}'],
    ['a literal {{ in HTML', 'a.html', `§<a b="Type {{ here">§<i>it's {{ c }}§<u>{{ it's</u>§<b>it's }}`],
    ['a comment of a template engine', 'a.hbs', "{{!-- don't use <b></b> --}}§<i>"],
    [
      'MDX with code samples',
      'a.mdx',
      '`<A>` ``a`<B>`` \\<C>\n\n````js\n```\n<D />\n````\n§<E />\n\n- ~~~\n  <F>\n  ~~~\n\n` §<G />\n\n`',
    ],
    [
      'MDX with expressions',
      'a.mdx',
      '---\ntitle: <A>\n---\n{/* <B /> */}§<C d={`<E>`} f="{" g={§<H />} />{i.map((j) => §<K />)}',
    ],
    [
      'MDX with exports',
      'a.mdx',
      'export const A = () => {\n  const b = "<C>";\n\n  return §<D<E> />;\n};\n\n§<F />',
    ],
    [
      'Astro',
      'a.astro',
      '---\nconst a: Array<B> = ["<C>"];\n---\n§<D e={() => f > g} h="{">{i.map((j) => §<K>{j}</K>)}{"<L>"}</D>',
    ],
    ['data', 'a.json', '{ "a": "<p>" }'],
  ])('%s', (_, path, text) => ask(path, text, ({ domMatch }) => domMatch.count()));
});

describe('domMatch', () => {
  test.each([
    ['A', '§<A /><AB /><A.B /><a />'],
    ['A.B', '<A />§<A.B />'],
    [['A', /^B/], '§<A /><AB />§<Bar />'],
    [/A/g, '§<A />§<A />§<A />'],
    [[], '<A />'],
  ])('tag(%p)', (filter, text) =>
    ask('a.tsx', `<>${text}</>`, ({ domMatch }) => domMatch.tag(filter).count()),
  );

  test.each([
    [
      'x',
      undefined,
      'a.html',
      '§<a x>§<a :x>§<a @x>§<a [x]>§<a (x)>§<a [(x)]>§<a v-bind:x><a xy data-x [x.y] y="x">',
    ],
    ['[x]', undefined, 'a.html', '<a x>§<a [x]="1"><a [(x)]="1">'],
    ['x', '1', 'a.html', `§<a x="1">§<a x='1'>§<a x = 1><a x="11" y="1"><a x>`],
    ['x', /.*/, 'a.html', '§<a x=""><a x>'],
    ['x', 'a &amp; b', 'a.html', '§<a x="a &amp; b">'],
    ['x', ['a > b', 'c'], 'a.tsx', '<>§<a x={ a > b } />§<a x="c" /><a x /><a {...x} /></>'],
    ['x', ['?a&b', 'c && d'], 'a.tsx', '<p>Q & A§<a x="?a&b" />§<a x={c && d} /></p>'],
    ['x', undefined, 'a.tsx', '<a y={§<b x />} z={{ x: 1 }} />'],
    ['x', ['a > b', 'x', '{a}{b}'], 'a.svelte', '§<a x={a > b}>§<a {x}>§<a x="{a}{b}"><a {...x}>'],
    ['x', 'y', 'a.ts', 'f({ template: "§<a\\nx=\\"y\\">" })'],
  ])('attribute(%p, %p) in %s', (name, value, path, text) =>
    ask(path, text, ({ domMatch }) => domMatch.attribute(name, value).count()),
  );

  test('all conditions hold on one tag, and narrowing leaves the chain as it was', () => {
    ask('a.html', '§<a x y><a x><a y><b x y>', ({ domMatch }) => {
      const chain = domMatch.tag('a').attribute('x');
      chain.tag('b');
      return chain.attribute('y').count();
    });
  });

  test('find() records its hits, of which one stands for the file', () => {
    const places = [];
    const { domMatch } = syntaxHelpers({ path: 'a.html', content: '<b><a><a>' }, (hits, once) =>
      places.push([hits.map(({ offset }) => offset), once]),
    );
    expect([domMatch.tag('a').find(), domMatch.tag('i').find()]).toEqual([1, 0]);
    expect(places).toEqual([[[3, 6], true]]);
  });

  test('rejects a filter of the wrong type', () => {
    expect(() => ask('a.html', '', ({ domMatch }) => domMatch.tag(undefined))).toThrow(
      'domMatch: the tag must be a string, a RegExp or a list of them, got undefined',
    );
  });
});

test.each([
  ['style', 'View', '<><View /><Text style />§<View style={a} /><View style /></>'],
  [['a', 'style'], undefined, '<><View />§<Text style /></>'],
  [undefined, 'View', '<><Text />§<View /></>'],
  [[], null, '§<Text />'],
  ['style', 'View', '<View styles header={<Text style />}><ViewGap style /></View>'],
])('findAttributesInTag(%p, %p)', (attributes, tag, text) =>
  ask('a.tsx', text, ({ findAttributesInTag }) => findAttributesInTag(attributes, tag)),
);
