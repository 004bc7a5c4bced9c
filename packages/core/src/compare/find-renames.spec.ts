import { findRenames } from './find-renames';

const code = (name, count = 10) =>
  Array.from(
    { length: count },
    (_, index) => `const ${name}${index} = ${name}Of("${name}", ${index});\n`,
  ).join('');
const files = (texts) => Object.entries(texts).map(([path, text]) => ({ path, text, hash: text }));
const renames = (deleted, created) => Object.fromEntries(findRenames(files(deleted), files(created)));

it('follows a file that is renamed and reformatted at once, and no other', () => {
  const reformatted = code('cart').replaceAll('"', "'").replaceAll(', ', ',\n  ');
  expect(
    renames({ 'a.ts': code('cart'), 'b.ts': code('user') }, { 'c.ts': reformatted, 'b/b.ts': code('bill') }),
  ).toEqual({
    'c.ts': 'a.ts',
  });
});

it('prefers the more similar file to one of the same name', () => {
  const created = { 'new/a.ts': code('cart', 5) + code('bill', 4), 'b.ts': code('cart') + code('more', 1) };
  expect(renames({ 'a.ts': code('cart') }, created)).toEqual({ 'b.ts': 'a.ts' });
});

it('ties empty files, and short ones, only by name', () => {
  expect(
    renames({ 'a.ts': '', 'b.ts': '', 'c.ts': 'TODO one' }, { 'x/a.ts': '', 'y.ts': '', 'z.ts': 'TODO two' }),
  ).toEqual({
    'x/a.ts': 'a.ts',
  });
});

it.each([
  ['equal', ''],
  ['edited', '// edited'],
])('keeps each of many %s files with its folder', (_, edit) => {
  const names = Array.from({ length: 500 }, (_, index) => `lib${index}`);
  const each = (pathOf, text) => Object.fromEntries(names.map((name) => [pathOf(name), text]));
  const deleted = each((name) => `libs/${name}/src/setup.ts`, code('setup'));
  const created = each((name) => `packages/${name.length % 2}/${name}/src/setup.ts`, code('setup') + edit);
  const found = Object.entries(renames(deleted, created));
  expect(found.map(([to]) => to.split('/')[2])).toEqual(found.map(([, from]) => from.split('/')[1]));
  expect(found).toHaveLength(500);
});
