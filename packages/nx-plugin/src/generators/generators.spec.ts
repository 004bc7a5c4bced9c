import { createTree } from '@nx/devkit/testing';
import configGenerator from './config';
import initGenerator from './init';

function workspace(files = {}) {
  const tree = createTree();
  const all = {
    'nx.json': '{\n  // Ours.\n  "plugins": ["other"]\n}\n',
    'package.json': '{ "name": "workspace" }',
    'apps/web/project.json': '{ "name": "web" }',
    'apps/web/app.tsx': "import { useState } from 'react';\n",
    'libs/tax/project.json': '{ "name": "tax" }',
    'libs/tax/rate.ts': 'export const rate = 1;\n',
    ...files,
  };
  for (const [path, text] of Object.entries(all)) tree.write(path, text);
  return tree;
}

const contents = (tree) => tree.listChanges().map(({ path, content }) => [path, String(content)]);
const presetsIn = (tree, path) => /extends: (.*),/.exec(tree.read(path, 'utf8'))[1];

it('init registers the plugin, keeps comments, and writes the root config', async () => {
  const tree = workspace({ '.gitignore': 'dist' });
  await initGenerator(tree);
  expect(tree.read('nx.json', 'utf8')).toMatch(
    /\/\/ Ours\.\s+"plugins": \[\s*"other",\s*"nx-debt\/plugin"\s*\]/,
  );
  expect(tree.read('.gitignore', 'utf8')).toBe('dist\n.debt/\n');
  expect(presetsIn(tree, 'debt.config.mjs')).toBe("['nx-debt:recommended', 'nx-debt:typescript']");
});

it('init leaves a config of another name, and a plugin entry with options, alone', async () => {
  const nxJson = '{ "plugins": [{ "plugin": "nx-debt/plugin" }] }';
  const tree = workspace({ 'nx.json': nxJson, 'debt-collector.config.js': '' });
  await initGenerator(tree);
  expect([tree.read('nx.json', 'utf8'), tree.exists('debt.config.mjs')]).toEqual([nxJson, false]);
});

it('config gives each project the presets that it needs and does not inherit', async () => {
  const tree = workspace();
  await configGenerator(tree, { all: true });
  expect(presetsIn(tree, 'apps/web/debt.config.mjs')).toBe("['nx-debt:react']");
  expect(presetsIn(tree, 'libs/tax/debt.config.mjs')).toBe('[]');
});

it('a second run of either changes nothing', async () => {
  const tree = workspace();
  await configGenerator(tree, { all: true });
  for (const path of ['debt.config.mjs', 'apps/web/debt.config.mjs']) tree.write(path, '// Edited.');
  const before = contents(tree);
  await initGenerator(tree);
  await configGenerator(tree, { all: true });
  expect(contents(tree)).toEqual(before);
});

it.each([
  [{ project: 'wbe' }, 'There is no project "wbe".'],
  [{}, 'Name a project with --project, or use --all.'],
])('config rejects %j, and writes nothing', async (options, message) => {
  const tree = workspace();
  const before = contents(tree);
  await expect(configGenerator(tree, options)).rejects.toThrow(message);
  expect(contents(tree)).toEqual(before);
});
