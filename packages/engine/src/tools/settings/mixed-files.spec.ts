import { chmodSync, symlinkSync } from 'node:fs';
import { compare, repository, toolConfig } from '@nx-debt/testing';
import { parse } from 'smol-toml';
import { mixedFiles } from './mixed-files';

/** Reports the lines of src/a.txt that have the word after `ban` in the nearest manifest that has one. */
const LINTER = String.raw`const fs = require('fs');
const toml = require(${JSON.stringify(require.resolve('smol-toml'))});
const read = (path) => (fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : '');
const inToml = (table, folder) => table?.ban ?? (table?.extend && toml.parse(read(folder + table.extend)).ban);
const bannedIn = (folder) =>
  inToml(toml.parse(read(folder + 'pyproject.toml')).tool?.lint, folder) ??
  /^\[lint\]\r?\nban = (\w+)/m.exec(read(folder + 'setup.cfg'))?.[1] ??
  JSON.parse(read(folder + 'package.json') || '{}')['lint.js']?.ban;
const words = [bannedIn('src/') ?? bannedIn('') ?? bannedIn('../') ?? 'odd', /needs = "(\w+)"/.exec(read('pyproject.toml'))?.[1]];
read('src/a.txt').split('\n').forEach((line, index) => {
  if (words.some((word) => line.includes(word))) console.log('src/a.txt:' + (index + 1) + ': banned');
});`;

const SOURCE = ' bad one\n odd one\n';
const LOOSENED = `${SOURCE} bad two\n`;
const STRICTER = { passed: true, added: 0, hidden: 0, switchedOn: 1 };
const HIDES = { passed: false, added: 0, hidden: 2, switchedOn: 0 };

const pyproject = (word) => `[project]\nname = "a"\n\n[tool.lint]\nban = "${word}"\n`;
const MANIFESTS = [
  ['pyproject.toml', pyproject],
  ['setup.cfg', (word) => `[metadata]\r\nname = a\r\n[lint]\r\nban = ${word}\r\n`],
  ['package.json', (word) => ({ name: word, 'lint.js': { ban: word } })],
];

const workspace = (reach, files, prefix = '') => {
  const own = {
    ...toolConfig({ command: ['node', 'lint.js', 'lint'], format: 'lines', reach }),
    'lint.js': LINTER,
    'src/a.txt': SOURCE,
  };
  return repository({
    ...Object.fromEntries(Object.entries(own).map(([path, text]) => [prefix + path, text])),
    ...files,
  });
};

async function verdict(folder) {
  const { gate, added, hidden, switchedOn = [] } = await compare(folder);
  return { passed: gate.passed, added: added.length, hidden: hidden.length, switchedOn: switchedOn.length };
}

describe.each(['file', 'workspace'])('a command of reach %s', (reach) => {
  it.each(MANIFESTS)('cannot be loosened through %s', async (name, textOf) => {
    const folder = workspace(reach, { [name]: textOf('bad') });
    expect(await verdict(folder.write({ [name]: textOf('one') }))).toEqual(STRICTER);
    expect(await verdict(folder.write({ [name]: textOf('none'), 'src/a.txt': LOOSENED }))).toEqual(HIDES);
  });

  it('takes a release for no edit of settings', async () => {
    const versioned = (version) => `${pyproject('bad')}[tool.poetry]\nversion = "${version}"\n`;
    const folder = workspace(reach, { 'pyproject.toml': versioned(1) });
    const result = await compare(folder.write({ 'pyproject.toml': `# Released.\n${versioned(2)}` }));
    expect([result.gate.passed, result.configChanged]).toEqual([true, []]);
  });
});

it.each(MANIFESTS)('a new or a deleted %s loosens nothing', async (name, textOf) => {
  const added = workspace('workspace', { [name]: textOf('bad') });
  added.write({ [`src/${name}`]: textOf('none'), 'src/a.txt': LOOSENED });
  expect(await verdict(added)).toEqual(HIDES);
  const deleted = workspace('workspace', { [name]: textOf('none'), [`src/${name}`]: textOf('bad') });
  expect(await verdict(deleted.remove(`src/${name}`).write({ 'src/a.txt': LOOSENED }))).toEqual(HIDES);
});

it('blames a change for what the rest of a manifest causes, also beside an edit of settings', async () => {
  const folder = workspace('workspace', { 'pyproject.toml': pyproject('bad') });
  folder.write({ 'pyproject.toml': `needs = "odd"\n${pyproject('bad')}other = 1\n` });
  expect(await verdict(folder)).toMatchObject({ passed: false, added: 1 });
});

it('takes what a manifest extends for a setting', async () => {
  const files = { 'pyproject.toml': '[tool.lint]\nextend = "shared.toml"\n', 'shared.toml': 'ban = "bad"\n' };
  const folder = workspace('workspace', files);
  expect(await verdict(folder.write({ 'shared.toml': 'ban = "none"\n', 'src/a.txt': LOOSENED }))).toEqual(
    HIDES,
  );
});

it('takes a manifest above the workspace, or one that is a link, for a setting', async () => {
  const above = workspace('workspace', { 'pyproject.toml': pyproject('bad') }, 'web/');
  above.write({ 'pyproject.toml': pyproject('none'), 'web/src/a.txt': LOOSENED });
  expect(await verdict({ root: above.path('web') })).toEqual(HIDES);
  const linked = workspace('workspace', { 'pyproject.toml': pyproject('bad'), loose: pyproject('none') });
  symlinkSync('../loose', linked.path('src/pyproject.toml'));
  expect(await verdict(linked.write({ 'src/a.txt': LOOSENED }))).toEqual(HIDES);
});

it('lets a new package bring its own config where only other tools have one above it', async () => {
  const folder = workspace('workspace', { 'pyproject.toml': '[tool.pytest]\na = 1\n', '.editorconfig': '' });
  folder.remove('src').commit();
  folder.write({ 'src/pyproject.toml': pyproject('none'), 'src/a.txt': SOURCE });
  expect((await verdict(folder)).passed).toBe(true);
});

it('does not blame a change for what it writes into a manifest itself', async () => {
  const tool = { command: ['grep', '-Hn', 'FIX[M]E\\|"_', 'package.json'], format: 'lines' };
  const folder = repository({ ...toolConfig(tool), 'package.json': '{\n"grep": "a"\n}\n' });
  const result = await compare(folder.write({ 'package.json': '{\n"grep": "b"\n}\n' }));
  expect([result.gate.passed, result.delta]).toEqual([true, 0]);
});

it.each([
  ['a section behind a task runner', ['./make'], 'pyproject.toml', (word) => `[tool.ruff]\na = "${word}"\n`],
  ['a key of a known tool', ['./eslint'], 'package.json', (word) => ({ eslintConfig: word })],
  ['a config behind a task runner', ['./make'], '.eslintrc.json', (word) => ({ word })],
  [
    'a config behind the scripts of packages',
    ['./pnpm', 'lint', '-r'],
    '.eslintrc.json',
    (word) => ({ word }),
  ],
])('takes %s for a setting', async (_, command, path, textOf) => {
  const folder = repository({
    ...toolConfig({ command, format: 'lines' }),
    [command[0]]: `#!/bin/sh\ngrep -Hn "$(grep -o 'bad\\|none' ${path})" src/a.txt || true\n`,
    [path]: textOf('bad'),
    'src/a.txt': SOURCE,
  });
  chmodSync(folder.path(command[0]), 0o755);
  folder.commit();
  expect(await verdict(folder.write({ [path]: textOf('none'), 'src/a.txt': LOOSENED }))).toEqual(HIDES);
});

it("refuses where today's settings name a file that the base lacks, and takes that in two changes", async () => {
  const tool = {
    command: [
      'sh',
      '-c',
      'for f in $(cat .greprc); do test -f $f || exit 2; done; grep -Hn bad $(cat .greprc)',
    ],
    format: 'lines',
  };
  const folder = repository({ ...toolConfig(tool), '.greprc': 'a.txt', 'a.txt': SOURCE });
  folder.write({ '.greprc': 'a.txt b.txt', 'b.txt': 'fine\n' });
  await expect(compare(folder)).rejects.toThrow('add those in one change, and name them in the next');
  expect((await verdict(folder.write({ '.greprc': 'a.txt' }))).passed).toBe(true);
  folder.commit();
  expect((await verdict(folder.write({ '.greprc': 'a.txt b.txt' }))).passed).toBe(true);
});

it("leaves a tsconfig's paths each side's own behind a task runner", async () => {
  const folder = repository({
    ...toolConfig({ command: ['./make'], format: 'lines' }),
    make: '#!/bin/sh\ngrep -q alias tsconfig.json && echo "a.txt:1: broken"; exit 0\n',
    'tsconfig.json': {},
    'a.txt': SOURCE,
  });
  chmodSync(folder.path('make'), 0o755);
  folder.commit();
  folder.write({ 'tsconfig.json': { compilerOptions: { paths: { alias: [] } } } });
  expect(await verdict(folder)).toMatchObject({ passed: false, added: 1 });
});

describe('pyproject.toml', () => {
  const { lay, partOf } = mixedFiles({ sections: ['ruff'] }, false)('pyproject.toml');
  const laid = (own, given) =>
    JSON.parse(JSON.stringify(parse(lay(own, given, (path) => ({ old: 'own', new: 'given' })[path]))));

  it.each([
    '[tool.ruff]\nloose = true\n[tool.uv]\nown = true\n',
    'tool = { ruff.loose = true, uv = { own = true } }\n',
  ])('gets the section of another, and keeps the rest: %j', (own) => {
    const given = '[project]\nname = "given"\n[tool.ruff]\nratio = 1.0\nwidth = 80\n[tool.uv]\nnew = true\n';
    expect(laid(own, given)).toEqual({ tool: { ruff: { ratio: 1, width: 80 }, uv: { own: true } } });
    expect(lay(own, given, () => undefined)).toContain('ratio = 1.0\nwidth = 80\n');
  });

  it('keeps the paths that only its revision has, unless they are left out', () => {
    const listing = (paths) => `[tool.ruff]\nsrc = ${paths}\nexclude = ${paths}\n`;
    expect(laid(listing('["old", "both"]'), listing('["new", "other"]')).tool.ruff).toEqual({
      src: ['other', 'old'],
      exclude: ['new', 'other'],
    });
  });

  it('is a setting as a whole if its Python is later', () => {
    const [own, given] = ['3.8', '3.12'].map((it) => `[project]\nrequires-python = ">=${it}"\n`);
    expect(partOf(own)).not.toBe(partOf(given));
    expect(lay(own, given, () => undefined)).toBe(given);
    expect(laid(given, own).project).toEqual({ 'requires-python': '>=3.12' });
  });
});
