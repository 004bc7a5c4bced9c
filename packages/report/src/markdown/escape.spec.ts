import { code, plainCode, plainText, text } from './escape';

it.each([
  ['Use TS_IGNORE sparingly.', 'Use TS_IGNORE sparingly.'],
  ['Prefer `a ?? b` here', 'Prefer `a ?? b` here'],
  ['Drop @ts-ignore, ask (@acme/core).', 'Drop `@ts-ignore`, ask (`@acme/core`).'],
  ['See #12, !34, GH-5, ~bug and :tada:', 'See `#12`, `!34`, `GH-5`, `~bug` and `:tada:`'],
  ['Read https://example.com/a_b.', 'Read `https://example.com/a_b`.'],
  ['<img src=x> &amp;', '&lt;img src=x&gt; &amp;amp;'],
  ['[a](b) *c* _d_ $e$ | \\', '\\[a\\](b) \\*c\\* \\_d\\_ \\$e\\$ \\| \\\\'],
  ['One.\r\n\r\n# Two', 'One.<br><br>\\# Two'],
  ['/merge', '\\/merge'],
  ['1. First', '1\\. First'],
  ['```', '\\`\\`\\`'],
])('writes the prose %j as %j', (prose, markdown) => {
  expect(text(prose)).toBe(markdown);
});

it.each([
  ['<Spacer.Column />', '`<Spacer.Column />`'],
  ['a\nb\x1b[31m', '`a\\nb\\x1b[31m`'],
  ['a || `b`', '<code>a &#124;&#124; &#96;b&#96;</code>'],
  [' ', ''],
])('writes the code %j as %j', (source, markdown) => {
  expect(code(source)).toBe(markdown);
});

it.each([
  ['a || <b>', '`a || <b>`'],
  ['`a` + ``', '``` `a` + `` ```'],
  ['a\n# b', '`a\\n# b`'],
])('writes the code %j as %j outside a table, also within prose', (source, markdown) => {
  expect([plainCode(source), plainText('Use `a || b`.')]).toEqual([markdown, 'Use `a || b`.']);
});
