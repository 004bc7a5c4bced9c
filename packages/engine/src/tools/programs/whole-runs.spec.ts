import { check, coded, compare, repository, toolConfig, withPackages } from '@nx-debt/testing';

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
  ["console.log(require('path').resolve('a.txt') + '\\n  1:1  warning  m')", /cannot read "a\.txt"/],
  ["console.log('a.txt:1: m\\na.txt line 2 is wrong')", /cannot read "a\.txt line 2/],
  ["console.error('sh: 1: lint: not found')", /printed an error.*lint: not found/s],
])('refuses the output of %s', async (code, cause) => {
  await expect(check(printing(code))).rejects.toThrow(cause);
});

it('takes a summary for a clean run', async () => {
  const code = "console.log('> node tool.js\\nAll 3 files pass.'); console.error('0 errors')";
  expect(await check(printing(code))).toMatchObject({ score: 0, warnings: [] });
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

describe.each([
  ['oxlint', 'js', 'debugger;\n', { '.oxlintrc.json': { ignorePatterns: ['legacy'] } }],
  ['biome', 'js', 'debugger;\n', { 'biome.json': { linter: { includes: ['**', '!legacy/**'] } } }],
  [
    'stylelint',
    'css',
    'a {}\n',
    {
      '.stylelintrc.json': {
        ignoreFiles: 'legacy/**',
        defaultSeverity: 'warning',
        rules: { 'block-no-empty': true },
      },
    },
  ],
])('%s says which files it judged', (name, type, text, config) => {
  it('so a move into or out of an ignored folder is neither a fix nor new debt', async () => {
    const [a, b] = [`a.${type}`, `b.${type}`];
    const folder = withPackages({
      ...toolConfig(name),
      ...config,
      [a]: text,
      [`legacy/${b}`]: `/* b */ ${text}`,
    });
    expect(await compare(folder.move(a, `legacy/${a}`).move(`legacy/${b}`, b))).toMatchObject({
      added: [],
      fixed: [],
      hidden: [{ cause: 'path' }],
      movedIntoScope: [{ path: b }],
    });
  });
});

it('blames a finding that a rename causes', async () => {
  const folder = withPackages({
    ...toolConfig('oxlint'),
    '.oxlintrc.json': { rules: { 'unicorn/filename-case': 'error' } },
    'a-card.js': 'card();\n',
  });
  const { added } = await compare(folder.move('a-card.js', 'MyCard.js'));
  expect(added).toMatchObject([{ code: 'unicorn/filename-case' }]);
});

it.each([
  ['biome', 'that is too large', { 'biome.json': { files: { maxSize: 200 } }, 'a.js': 'a();\n'.repeat(50) }],
  [
    'biome',
    'on which a plugin crashes',
    {
      'biome.json': { plugins: ['./a.grit'] },
      'a.grit': '`debugger` as $it where { register_diagnostic(span = $unbound, message = "m") }',
    },
  ],
  [
    'oxlint',
    'on which a plugin crashes',
    {
      '.oxlintrc.json': { jsPlugins: ['./team.mjs'], rules: { 'team/a': 'error' } },
      'team.mjs':
        "export default { meta: { name: 'team' }, rules: { a: { create: () => ({ DebuggerStatement: () => null.a }) } } };",
    },
  ],
])('warns that %s did not judge a file %s', async (name, _, files) => {
  const folder = withPackages({ ...toolConfig(name), 'a.js': 'debugger;\n', ...files });
  expect((await check(folder)).warnings).toEqual([
    expect.stringMatching(/could not \w+ 1 file, such as a\.js/),
  ]);
});

it('gives no score when a plugin of Knip cannot load its config', async () => {
  const folder = withPackages({
    ...toolConfig('knip'),
    'package.json': { name: 'a', type: 'module', devDependencies: { jest: '*' } },
    'jest.config.js': "throw new Error('boom');",
    'old.js': 'export const old = 1;\n',
  });
  await expect(check(folder)).rejects.toThrow(/knip met an error.*jest\.config\.js/);
});

it("switches off the suppression files of ESLint's add-ons, or names them", async () => {
  const folder = withPackages({
    ...toolConfig('eslint'),
    'eslint.config.mjs': `import todo from './.eslint-todo.mjs';
      const isOff = process.env.ESLINT_BULK_ENABLE === 'false' && process.env.SEATBELT_DISABLE === '1';
      export default [{ rules: { 'no-debugger': isOff ? 2 : 0 } }, ...todo];`,
    '.eslint-todo.mjs': 'export default [];',
    'a.js': 'debugger;\n',
  });
  expect(await check(folder)).toMatchObject({
    score: 1,
    warnings: [expect.stringMatching(/^\.eslint-todo\.mjs switches rules off/)],
  });
});
