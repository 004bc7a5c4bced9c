import { findImports, findPattern, findPatternFrom, findUses } from '..';

function unparsedLines(path, content, find) {
  const lines = [];
  find({ path, content, noteUnparsed: (offset) => lines.push(content.slice(0, offset).split('\n').length) });
  return lines;
}

const ANY = { kind: 'predefined_type', regex: '^any$' };
const SASS = { rule: { regex: '^@import$' }, dialect: 'scss' };
const BROKEN = 'interface A {\n  abstract: any\n  in: any\n}';

test.each([
  ['its text is in the broken part', ANY, 'a.ts', BROKEN, [2]],
  ['its text is elsewhere', ANY, 'a.ts', `let a: any;\n${BROKEN.replaceAll('any', 'B')}`, []],
  ['it found all of its text there', { kind: 'comment', regex: 'TODO' }, 'a.ts', 'a b c /* TODO */ d', []],
  ['a stray quote swallows its text', ANY, 'a.ts', '`\nlet a: any;\nlet b = `c`;', [3]],
  ['a missing bracket changes its meaning', ANY, 'a.ts', 'class A {\n  b({c: any) {}\n}', [2]],
  ['a bracket stands alone in a string', ANY, 'a.ts', "let a: any = 'any (';", []],
  ['an expression is never closed', 'f($A)', 'a.vue', '<template>\n<p>{{ f(a) </p></template>', [2]],
  ['a style has lost its >', 'float: $A', 'a.vue', '<p />\n<style\na { float: left }\n</style>', [2]],
  ['nothing is broken', ANY, 'a.ts', 'let a: any, any;', []],
  ['a stylesheet has a syntax error', 'float: $A', 'a.scss', 'a { top: 0 }\nb { float left }', [2]],
  ['a mixin is given a block', 'float: $A', 'a.less', 'a {\n.b({ float: left; });\n}', [2]],
  [
    'no parser reads the style',
    'float: $A',
    'a.vue',
    '<p />\n<style lang="stylus">a\n  float left</style>',
    [2],
  ],
  ['no parser reads the file', 'float: $A', 'a.sass', 'a\n  float: left', [1]],
  ['its dialect is indented', SASS, 'a.vue', '<style lang="sass">@import a</style>', [1]],
  ['that style is of another dialect', SASS, 'a.vue', '<style lang="stylus">@import a</style>', []],
  ['that style cannot hold a call', 'float()', 'a.sass', 'a\n  float: left', []],
  ['HTML has a bare & or >', '<center>$$$</center>', 'a.vue', '<p>center & {{ a > b }} > c</p>', []],
])('a pattern, where %s', (_, pattern, path, content, lines) => {
  expect(unparsedLines(path, content, (file) => findPattern(file, pattern))).toEqual(lines);
});

test.each([
  ['a.js', "f();\nexport a from 'old';", [2]],
  ['a.js', "f();\nexport a from 'new';\nrequire('old');", []],
  ['a.vue', `<script lang="coffee">a = require 'old'</script>`, [1]],
])('an import in %s: %j', (path, content, lines) => {
  expect(unparsedLines(path, content, (file) => findImports(file, ['old']))).toEqual(lines);
});

const SETUP = "<script setup>import { sum } from 'old';</script>";

test.each([
  ['a.js', "import { sum from 'old';\nsum(a);"],
  ['a.js', "import { sum } from 'old;\nsum(a);"],
  ['a.js', "import { sum } from old';\nsum(a);"],
  ['a.js', "import { }sum } from 'old';\nsum(a);"],
  ['a.js', "const { sum } = require(('old');\nsum(a);"],
  ['a.js', "import { sum } from 'old';`\nsum(a);\nb = `c`;"],
  ['a.vue', "<script setup\nimport { sum } from 'old';\nsum(a);\n</script>"],
  ['a.vue', `${SETUP}<template><p>{{ sum(a) </p></template>`],
  ['a.vue', `${SETUP}<template lang="pug">p {{ sum(a) }}</template>`],
  ['a.svelte', `${SETUP}<p>{sum(a)</p>`],
])('a use is lost with a notice in %s: %j', (path, content) => {
  expect(unparsedLines(path, content, (file) => findUses(file, ['old']))).not.toEqual([]);
  expect(unparsedLines(path, content, (file) => findPatternFrom(file, 'sum($A)', ['old']))).not.toEqual([]);
});

test('an error that hides no use gives no notice, unless it breaks the code around one', () => {
  const content = "import { sum } from 'old';\nsum(a);\nsum)(b);";
  expect(unparsedLines('a.js', content, (file) => findUses(file, ['old']))).toEqual([]);
  expect(unparsedLines('a.js', content, (file) => findPatternFrom(file, 'sum($A)', ['old']))).toEqual([3]);
});
