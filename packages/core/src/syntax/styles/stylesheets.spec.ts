import fc from 'fast-check';
import { findPattern, patternProblem } from '..';
import { marked } from '../marked.fixture';
import { acceptStandIns, disguise } from './stand-ins';

function expectFinds(pattern, path, text) {
  const { file, offsets } = marked(path, text);
  const unparsed = [];
  expect(patternProblem(pattern)).toBeUndefined();
  const found = findPattern({ ...file, noteUnparsed: (offset) => unparsed.push(offset) }, pattern);
  expect({ found: found.map(({ offset }) => offset), unparsed }).toEqual({ found: offsets, unparsed: [] });
}

/** `…` marks each place where a declaration goes. */
const STATEMENTS = {
  css: [
    '@container card (400px <= width) { a { … } }',
    'a { --empty:; *zoom: 1; … ;; b: url(data:image/png;base64,a/b==); }',
    '@keyframes a { 0%, 50.5% { … } }',
    '@keyframes a { from { … } 100% { … } }',
    '.日本語 /deep/ a[b="c" i] { a & { … } }',
  ],
  scss: [
    "@import 'a', 'b';",
    "@use 'a' as b with ($c: 1, $d: (e: 2));",
    "@forward 'a' show b;",
    '@mixin a($b: 1px, $c...) { … @content; }',
    '%a { … }',
    '$a: (b: 1, c: (d: 2,),) !default;',
    '@function a($b) { @return -$b % 2 == 0; }',
    '@if $a == 1 { a { … } } @else if not $b { a { … } } @else { a { … } }',
    '@each $a, $b in $c { .a-#{$a}:not(#{&}) { #{$b}-top: "#{f("a")}"; … } }',
    'a { &-b, &__c > { … } @extend %a !optional; @include b.c($d: 1) { … } @include e }',
    "a { // it's {\n b: { c: d; } e: 1px { f: g } … }",
    '@keyframes #{$a} { @include b; #{$c} { … } }',
    '@media #{$a} and (min-width: $b + 1) { a { … } }',
  ],
  less: [
    "@import (reference) 'a';",
    '@a: ~"b"; @c : @@a;',
    '.a(@b: 1px; @rest...) when (@b > 0) { … }',
    "a { // it's\n .b(); .c; #d > .e(1, 2) !important; &:extend(.f all); … }",
    '.@{a}-b { @{c}: (@d / 2); e+: f; … }',
    '@a: { … }; a { @a(); }',
    '.a(1);',
  ],
};

describe.each(Object.entries(STATEMENTS))('in %s, nothing is lost in or after', (extension, statements) => {
  const fill = (text) => `${text}\n.last { … }`.replaceAll('…', '§float: left !important;');
  test.each(statements)('%s', (text) => expectFinds('float: $A', `a.${extension}`, fill(text)));

  test('any mix of these', () => {
    const texts = fc.array(fc.constantFrom(...statements), { maxLength: 6 });
    const holds = (parts) => expectFinds('float: $A', `a.${extension}`, fill(parts.join('\n')));
    fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 40 });
  });
});

test.each([
  ['color: $old-blue', 'a.scss', 'a { §color: $old-blue; color: old-blue; color: $old-blue-2 }'],
  ['$old-blue', 'a.scss', 'a { color: darken(§$old-blue, 1%); @include b(§$old-blue) { top: 0 } }'],
  ['color: @old', 'a.less', 'a { §color: @old; color: old }'],
  ['$gap: $A', 'a.scss', '§$gap: 1px !default; a { gap: 1px }'],
  ['top: map.get($$$)', 'a.scss', 'a { §top: map.get($a, b); top: get($a) }'],
  ['var(--old)', 'a.css', 'a { top: §var(--old); left: var(--older) }'],
  [
    '@include old($$$)',
    'a.scss',
    '§@include old(1); a { §@include old; §@include old($a: 1) { top: 0 } @include older(1); }',
  ],
  ['@include mq(small)', 'a.scss', '§@include mq(small) { a { §@include mq(small); @include mq(large); } }'],
  ['@mixin old($$$) { $$$ }', 'a.scss', '§@mixin old($a) { top: $a } @mixin new { top: 0 }'],
  ["@use 'old'", 'a.scss', '§@use "old";\n@use "new";'],
  ["@use 'old'", 'a.scss', "§@use 'old' as a; @use 'new' with ($a: 'old');"],
  ["@import 'old'", 'a.scss', `§@import 'a', "old"; §@import 'old'; @import 'older';`],
  ['@import $A', 'a.scss', "§@import 'a', 'b'; §@import 'c';"],
  ['color: #fff', 'a.css', 'a { §color: #FFF; color: #000; color: #fff0 }'],
  [
    'margin: 1px 2.5px',
    'a.css',
    'a { §margin: 1px 2.5px; margin: 2.5px 1px; margin: 11px 2.5px; margin: -1px 2.5px }',
  ],
  ['10px', 'a.css', 'a { margin: §10px 11px 10em }'],
  ['.a { float: $A; }', 'a.css', '§.a { float: left } §.a { float: left; }'],
  ['@extend $A', 'a.scss', 'a { §@extend .b; §@extend %c; }'],
  ['.old($$$)', 'a.less', 'a { §.old(1, 2); §.old; .older(); }'],
  [{ kind: 'comment', regex: 'TODO' }, 'a.scss', '§// TODO\na { §/* TODO */ b: url(//TODO); §// TODO\n}'],
  [
    { kind: 'color_value' },
    'a.scss',
    '$a: (b: §#fff, c: f($d: §#000)); @include e(§#111); @mixin f($g: §#222) { #add { top: 0 } }',
  ],
  [
    { kind: 'declaration', regex: '^\\$[a-z]+: \\(.*\\) !default' },
    'a.scss',
    '§$a: (b: 1) !default; $c: (d: 1);',
  ],
  [{ kind: 'at_rule', regex: '^@use', not: { regex: 'sass:' } }, 'a.scss', "@use 'sass:map'; §@use 'a';"],
  [{ kind: 'at_keyword', regex: '^@include$' }, 'a.scss', '§@include a($b: 1); c { §@include d(1); }'],
  [
    { kind: 'declaration', inside: { kind: 'at_rule', regex: '^@include mq\\(small\\)', stopBy: 'end' } },
    'a.scss',
    'a { top: 0; @include mq(small) { §top: 1px } }',
  ],
  [{ kind: 'important' }, 'a.css', 'a { top: 0 §! important; left: 0 §!IMPORTANT }'],
  [{ kind: 'class_name', regex: '^old$' }, 'a.scss', '.a & .§old, .§old > { top: 0 }'],
  [{ kind: 'class_selector' }, 'a.scss', 'a { @at-root §.b { top: 0 } }'],
  [{ kind: 'nesting_selector' }, 'a.scss', 'a { §&:hover, §&__b { top: 0 } }'],
  ['float: $A', 'a.vue', '<style lang="scss">@use "a"; %b { §float: left }</style>'],
])('%j in %s', (...row) => expectFinds(...row));

test('a regex takes a stand-in for its mark, and for no other', () => {
  const atom = fc.constantFrom(
    'a',
    ' ',
    ':',
    '@',
    '\\$',
    '\\(',
    '\\.',
    '.',
    '\\s',
    '\\w',
    '\\W',
    '[$:]',
    '[^)]',
    '[(-]',
    '(?:a|:)',
  );
  const regex = fc.array(fc.tuple(atom, fc.constantFrom('', '', '?', '+', '{1,2}')), { maxLength: 4 });
  const text = fc.string({ unit: fc.constantFrom(...'a :@$().-'), maxLength: 5 });
  const holds = (parts, sample) => {
    const source = parts.flat().join('');
    return new RegExp(source).test(sample) === new RegExp(acceptStandIns(source)).test(disguise(sample));
  };
  fc.assert(fc.property(regex, text, holds), { seed: 1, numRuns: 3000 });
});
