import { compare, repository, toolConfig, withPackages } from '@nx-debt/testing';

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
