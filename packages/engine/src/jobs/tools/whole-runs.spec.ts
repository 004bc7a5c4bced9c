import { check, coded, compare, repository, toolConfig } from '@nx-debt/testing';

const printing = (code, files = {}) =>
  repository({
    ...toolConfig({ command: ['node', 'tool.js'], format: 'lines' }),
    'tool.js': code,
    'a.txt': 'a\n',
    ...files,
  });

it.each([
  ["console.log('/no-such-mount/a.txt:1: m')", /1 finding in no file that exists/],
  ["process.stdout.write(Buffer.from('\\ufeffa.txt:1: m', 'utf16le'))", /UTF-16/],
])('refuses the output of %s', async (code, cause) => {
  await expect(check(printing(code))).rejects.toThrow(cause);
});

it.each([
  [
    "console.log(require('path').resolve('a.txt') + '\\n  1:1  warning  m')",
    [/no line that could be read.*: a\.txt$/],
  ],
  ["console.error('sh: 1: lint: not found')", [/no line that could be read.*lint: not found/]],
  ["console.log('> node tool.js\\nAll 3 files pass.'); console.error('0 errors')", []],
])('tells a clean run from output that it did not understand: %s', async (code, warnings) => {
  expect((await check(printing(code))).warnings).toEqual(warnings.map((it) => expect.stringMatching(it)));
});

describe('an absolute path into the workspace', () => {
  it('leads into the copy if it is an argument', async () => {
    const folder = repository({ 'src/a.txt': 'old\n' });
    folder
      .write(toolConfig({ command: ['grep', '-rn', 'old', folder.path('src')], format: 'lines' }))
      .commit();
    expect(coded((await compare(folder.write({ 'src/b.txt': 'old too\n' }))).added)).toEqual([
      expect.stringContaining('src/b.txt:1'),
    ]);
  });

  it('is refused if the tool has it from elsewhere', async () => {
    const folder = printing('');
    folder.write({ 'tool.js': `console.log(${JSON.stringify(`${folder.path('a.txt')}:1: m`)})` }).commit();
    await expect(compare(folder.write({ 'b.txt': '' }))).rejects.toThrow(/judged a\.txt in the work tree/);
  });
});
