import { symlinkSync } from 'node:fs';
import { loadHasher } from '@nx-debt/core';
import { Folder, compare, repository, toolConfig, withPackages } from '@nx-debt/testing';
import { filesUsedBy } from './find-settings';

it("takes no folder or data for a command's settings because it has the program's name", async () => {
  const folder = repository({
    ...toolConfig({ command: ['grep', '-rn', 'old', 'grep', 'charts'], format: 'lines' }),
    'grep/a.txt': 'old\n',
    'charts/grep.yaml': 'old: 1\n',
    'grep.yaml': 'a: 1\n',
  });
  folder.write({ 'grep/a.txt': 'new\n', 'charts/grep.yaml': 'new: 1\n', 'grep.yaml': 'a: 2\n' });
  expect(await compare(folder)).toMatchObject({ delta: -2, configChanged: ['grep.yaml'] });
});

it('tells the files that a config loads from those that it judges by their key', async () => {
  const config = {
    extends: ['./shared/base.json'],
    jsPlugins: ['./shared/team.mjs'],
    overrides: [{ files: ['./src/lint-plugin.js', 'src/data.json'], rules: { eqeqeq: 'error' } }],
  };
  const files = {
    'shared/base.json': '{}',
    'shared/team.mjs': "export default { meta: { name: 'team' }, rules: {} };",
    'src/lint-plugin.js': 'a();',
    'src/data.json': '{}',
  };
  const folder = withPackages({ ...toolConfig('oxlint'), '.oxlintrc.json': config, ...files });
  for (const [path, text] of Object.entries(files)) folder.write({ [path]: `${text}\n` });
  expect((await compare(folder)).configChanged).toEqual(['shared/base.json', 'shared/team.mjs']);
});

it('finds the workspace packages that an eslintrc names in short', async () => {
  await loadHasher();
  const folder = new Folder({
    '.eslintrc.json': { extends: ['team/next', '@shop', 'plugin:@shop/all'] },
    'team/next.js': '',
    'config/index.js': '',
    'plugin/index.js': '',
    'node_modules/@shop/.keep': '',
  });
  const links = { team: 'eslint-config-team', config: '@shop/eslint-config', plugin: '@shop/eslint-plugin' };
  for (const [target, name] of Object.entries(links))
    symlinkSync(folder.path(target), folder.path(`node_modules/${name}`));
  const usedBy = filesUsedBy(
    { settingsOthers: { links: new Map() }, settingsFrom: { folder: folder.root }, cache: new Map() },
    'eslint',
  );
  expect(usedBy('.eslintrc.json')).toEqual(
    expect.arrayContaining(['team/next.js', 'config/index.js', 'plugin/index.js']),
  );
});
