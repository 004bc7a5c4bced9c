import { findImports, findPattern } from '../index';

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
