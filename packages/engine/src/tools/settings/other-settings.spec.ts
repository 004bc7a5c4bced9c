import { chmodSync, rmSync, symlinkSync } from 'node:fs';
import { check, compare, repository, rule, toolConfig, withPackages } from '@nx-debt/testing';

/** Reports the lines of src/a.txt that have one of the words in a file. */
const linter = (config) => `#!/bin/sh\ngrep -Hnf ${config} src/a.txt || true\n`;
const SOURCE = ' bad one\n odd one\n';
const LOOSENED = `${SOURCE} bad two\n`;

async function verdict(folder, options = {}) {
  const { gate, added, hidden, switchedOn = [] } = await compare(folder, options);
  return { passed: gate.passed, added: added.length, hidden: hidden.length, switchedOn: switchedOn.length };
}
const STRICTER = { passed: true, added: 0, hidden: 0, switchedOn: 1 };
/** The old finding and the new one vanish. */
const HIDES = { passed: false, added: 0, hidden: 2, switchedOn: 0 };

describe('a config that is a link', () => {
  function linked() {
    const folder = repository({
      ...toolConfig({ command: ['sh', 'lint.sh', '-c', 'words'], format: 'lines' }),
      'lint.sh': linter('words'),
      'shared/strict': 'bad\n',
      'shared/loose': 'none\n',
      'src/a.txt': SOURCE,
    });
    symlinkSync('shared/strict', folder.path('words'));
    folder.commit();
    return folder;
  }

  it('has its target for a setting', async () => {
    const folder = linked();
    expect(await verdict(folder.write({ 'shared/strict': 'bad\nodd\n' }))).toEqual(STRICTER);
    expect(await verdict(folder.write({ 'shared/strict': 'none\n', 'src/a.txt': LOOSENED }))).toEqual(HIDES);
  });

  it('cannot hide a finding by leading elsewhere', async () => {
    const folder = linked().write({ 'src/a.txt': LOOSENED });
    rmSync(folder.path('words'));
    symlinkSync('shared/loose', folder.path('words'));
    expect(await verdict(folder)).toEqual(HIDES);
    folder.git('add', '.');
    expect(await verdict(folder, { staged: true })).toEqual(HIDES);
  });
});

it('moves a linked config with its folder', async () => {
  const script = 'for it; do grep -Hnf "$(dirname $it)/.greprc" $it || true; done';
  const folder = repository({
    ...toolConfig(
      { command: ['sh', '-c', script, 'sh'], format: 'lines', reach: 'file', settings: '**/.greprc' },
      { include: '**/*.txt' },
    ),
    '.greprc': 'bad\n',
    words: 'bad\n',
    'a/a.txt': SOURCE,
  });
  symlinkSync('../words', folder.path('a/.greprc'));
  folder.commit();
  folder.git('mv', 'a', 'b');
  expect(await verdict(folder)).toEqual({ passed: true, added: 0, hidden: 0, switchedOn: 0 });
});

it.each(['', 'web/'])("finds a shared config's new export on the base, from %j", async (prefix) => {
  const config = "export default [{ rules: { eqeqeq: 'error' } }];";
  const shared = (name) => ({
    'shared/package.json': { name: 'shared', type: 'module', exports: { [`./${name}`]: `./${name}.js` } },
    [`shared/${name}.js`]: config,
    [`${prefix}eslint.config.mjs`]: `export { default } from 'shared/${name}';`,
  });
  const folder = withPackages({
    ...shared('old'),
    [`${prefix}debt.config.json`]: toolConfig('eslint', {}, { include: 'src/**' })['debt.config.json'],
    [`${prefix}src/a.js`]: 'a == 1;\n',
  });
  symlinkSync('../shared', folder.path('node_modules/shared'));
  folder.write({ ...shared('new'), [`${prefix}src/a.js`]: 'a == 1;\nb == 2;\n' });
  expect(await verdict({ root: folder.path(prefix) })).toEqual({
    passed: false,
    added: 1,
    hidden: 0,
    switchedOn: 0,
  });
});

describe('a workspace in a subfolder', () => {
  const inWeb = (tool, files) => {
    const folder = repository({
      'web/debt.config.json': toolConfig({ ...tool, format: 'lines' })['debt.config.json'],
      'web/src/a.txt': SOURCE,
      ...files,
    });
    return [folder, { root: folder.path('web') }];
  };

  it.each([
    [
      'a config above it',
      ['grep', '-rnf', '../.greprc', 'src'],
      '.greprc',
      (words) => `${words.join('\n')}\n`,
    ],
    [
      'a script beside it',
      ['sh', '../tools/lint.sh'],
      'tools/lint.sh',
      (words) => `grep -rnE '${words.join('|')}' src || true`,
    ],
  ])('has %s for a setting', async (_, command, path, textOf) => {
    const [folder, web] = inWeb({ command }, { [path]: textOf(['bad']) });
    folder.write({ [path]: textOf(['bad', 'odd']) });
    expect(await verdict(web)).toEqual(STRICTER);
    folder.write({ [path]: textOf(['none']), 'web/src/a.txt': LOOSENED });
    expect(await verdict(web)).toEqual(HIDES);
  });

  it('has a debt config above it for a setting', async () => {
    const rules = (text) => ({ fileRules: [rule('BAD', { text })] });
    const folder = repository({
      'shared.json': rules('bad'),
      'web/debt.config.json': { extends: '../shared.json', include: 'src/**' },
      'web/src/a.txt': SOURCE,
    });
    folder.write({ 'shared.json': rules('none'), 'web/src/a.txt': LOOSENED });
    expect(await verdict({ root: folder.path('web') })).toEqual(HIDES);
  });
});

it("has a submodule's script for a setting, and gives the base none of its edits", async () => {
  const tools = repository({ 'lint.sh': linter('tools/words'), words: 'bad\n' });
  chmodSync(tools.path('lint.sh'), 0o755);
  tools.commit();
  const folder = repository({
    ...toolConfig({ command: ['./tools/lint.sh'], format: 'lines' }),
    'src/a.txt': SOURCE,
  });
  folder.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', tools.root, 'tools');
  folder.commit();
  expect(await verdict(folder.write({ 'tools/words': 'bad\nodd\n' }))).toMatchObject({
    passed: false,
    added: 1,
  });
  folder.write({ 'tools/words': 'bad\n', 'tools/lint.sh': linter('/dev/null'), 'src/a.txt': LOOSENED });
  expect(await verdict(folder)).toEqual(HIDES);
});

it.each([
  ['pyproject.toml', (word) => `${word}\n`, 'grep -Hnf pyproject.toml "$@"'],
  ['uv.lock', (word) => `${word}\n`, 'grep -Hnf uv.lock "$@"'],
  ['package.json', (word) => ({ grep: word }), 'grep -Hn "$(grep -o "bad\\|odd" package.json)" "$@"'],
])('a command of reach file sees %s', async (path, textOf, script) => {
  const tool = { command: ['sh', '-c', `${script} || true`, 'sh'], format: 'lines', reach: 'file' };
  const folder = repository({ ...toolConfig(tool), [path]: textOf('bad'), 'src/a.txt': SOURCE });
  const lineFound = async () =>
    (await check(folder)).files.find((it) => it.path === 'src/a.txt').findings[0].line;
  expect(await lineFound()).toBe(1);
  folder.write({ [path]: textOf('odd') });
  expect(await lineFound()).toBe(2);
});
