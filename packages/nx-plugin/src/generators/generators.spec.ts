import { Folder, TODO, built, checkout, rule, run, withPackages } from '@nx-debt/testing';
import { createTree } from '@nx/devkit/testing';
import { parse } from 'jsonc-parser';
import { FsTree } from 'nx/src/generators/tree';
import configGenerator from './config';
import initGenerator from './init';

process.env.NX_SKIP_FORMAT = 'true';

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

const pluginsIn = (tree) => parse(tree.read('nx.json', 'utf8')).plugins;
const plugin = 'nx-debt/plugin';

it('init registers the plugin, and writes a root config that suits every project', async () => {
  const tree = workspace({ '.gitignore': 'dist' });
  await initGenerator(tree);
  expect(pluginsIn(tree)).toEqual(['other', plugin]);
  expect(tree.read('.gitignore', 'utf8')).toBe('dist\n.debt/\n');
  expect(presetsIn(tree, 'debt.config.mjs')).toBe(
    "['nx-debt:recommended', 'nx-debt:typescript', 'nx-debt:react']",
  );
});

it('init prints the warnings that every later run will give', async () => {
  const folder = withPackages({
    'debt.config.json': { toolRules: [rule('TYPES', { tool: 'typescript' })] },
    'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'] }, files: ['a.ts'] },
    'a.ts': '',
    'tools/tsconfig.tools.json': {},
    'tools/deploy.ts': '',
    'nx.json': {},
    'package.json': {},
  });
  const env = { NX_DAEMON: 'false', NX_NO_CLOUD: 'true' };
  const nx = folder.path('node_modules/.bin/nx');
  expect(run(nx, ['g', `${checkout}/generators.json:init`], folder.root, env).stderr).toContain(
    'Warning: No rule checks the types of the files in tools/tsconfig.tools.json',
  );
});

it("init finds the framework of a small project among another's many files", async () => {
  const many = Array.from({ length: 300 }, (_, index) => [`libs/tax/rate${index}.ts`, '']);
  const tree = workspace({
    ...Object.fromEntries(many),
    'libs/zoo/project.json': '{ "name": "zoo" }',
    'libs/zoo/zoo.ts': "import { Component } from '@angular/core';\n",
  });
  await initGenerator(tree);
  expect(presetsIn(tree, 'debt.config.mjs')).toContain('nx-debt:angular');
});

it("init formats what it writes with the workspace's Prettier", async () => {
  const tree = workspace({ '.prettierrc': '{ "singleQuote": false, "semi": false }' });
  // Prettier cannot be loaded inside Jest's sandbox.
  await globalThis.nativeRequire(built('generator-init.js')).default(tree);
  expect(tree.read('debt.config.mjs', 'utf8')).toMatch(/^import { defineConfig } from "nx-debt"\n/);
});

it('init leaves a config of another name alone', async () => {
  const tree = workspace({ 'debt-collector.config.js': '' });
  await initGenerator(tree);
  expect(tree.exists('debt.config.mjs')).toBe(false);
});

it.each([plugin, { plugin, exclude: ['old/**'] }, { plugin, options: { rootProject: true } }])(
  'init leaves the registration %j alone',
  async (entry) => {
    const tree = workspace({ 'nx.json': JSON.stringify({ plugins: [entry, 'other'] }) });
    await initGenerator(tree);
    expect(pluginsIn(tree)).toEqual([entry, 'other']);
  },
);

it.each([
  [{ plugins: ['other'] }, { plugins: ['other', plugin] }],
  [{ plugins: [plugin] }, {}],
  [
    { plugins: [plugin], namedInputs: { default: [], production: ['default'] } },
    { namedInputs: { default: [], production: ['default', '!{projectRoot}/debt.config.*'] } },
  ],
])('init keeps the %j that nx.json inherits', async (preset, written) => {
  const own = { extends: 'team/nx.json' };
  const tree = new FsTree(new Folder({ 'nx.json': own, 'node_modules/team/nx.json': preset }).root, false);
  await initGenerator(tree);
  expect(parse(tree.read('nx.json', 'utf8'))).toEqual({ ...own, ...written });
});

it('config --all writes a config only where it adds a preset', async () => {
  const tree = workspace({
    'debt.config.json': '{ "extends": ["nx-debt:recommended", "nx-debt:typescript"] }',
  });
  await configGenerator(tree, { all: true });
  expect(presetsIn(tree, 'apps/web/debt.config.mjs')).toBe("['nx-debt:react']");
  expect(tree.exists('libs/tax/debt.config.mjs')).toBe(false);
});

it.each([
  [
    'a config that it extends',
    {
      'debt.config.json': '{ "extends": "./team.yaml" }',
      'team.yaml': `extends: [nx-debt:recommended, nx-debt:typescript]`,
    },
  ],
  [
    'code',
    {
      'debt.config.mjs':
        "export default { extends: ['recommended', 'typescript'].map((name) => `nx-debt:${name}`) }; /* Not nx-debt:react. */",
    },
  ],
  [
    'two folders',
    {
      'debt.config.json': '{ "extends": "nx-debt:recommended" }',
      'apps/debt.config.json': '{ "extends": "nx-debt:typescript" }',
    },
  ],
])('config knows the presets that a project inherits through %s', async (_, files) => {
  const tree = workspace(files);
  await configGenerator(tree, { project: 'web' });
  expect(presetsIn(tree, 'apps/web/debt.config.mjs')).toBe("['nx-debt:react']");
});

it.each([
  [{ extends: './missing.json' }, /no preset is added below debt.config.json.*missing.json/],
  [{ extend: 'nx-debt:recommended' }, /no preset is added below debt.config.json.*extend/s],
  [
    { extends: ['nx-debt:typescript', 'nx-debt:react'], fileRules: [TODO] },
    /nx-debt:recommended is not added below debt.config.json, since it would change the rule TODO/,
  ],
])('config adds no preset that could undo %j, and says so once', async (root, warning) => {
  const tree = workspace({ 'debt.config.json': JSON.stringify(root) });
  const stderr = jest.spyOn(process.stderr, 'write').mockImplementation(() => true);
  await configGenerator(tree, { all: true });
  const told = stderr.mock.calls.map(([text]) => text);
  await configGenerator(tree, { project: 'tax' });
  stderr.mockRestore();
  expect(told).toEqual([expect.stringMatching(warning)]);
  expect([tree.exists('apps/web/debt.config.mjs'), presetsIn(tree, 'libs/tax/debt.config.mjs')]).toEqual([
    false,
    '[]',
  ]);
});

it('config --project always writes one', async () => {
  const tree = workspace();
  await configGenerator(tree, { project: 'tax' });
  expect(presetsIn(tree, 'libs/tax/debt.config.mjs')).toBe('[]');
});

it('a second run of either changes nothing', async () => {
  const tree = workspace();
  await configGenerator(tree, { project: 'web' });
  for (const path of ['debt.config.mjs', 'apps/web/debt.config.mjs'])
    tree.write(path, `// Edited.\n${tree.read(path, 'utf8')}`);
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

it.each([
  ['init', (tree) => initGenerator(tree), {}],
  ['config', (tree) => configGenerator(tree, { project: 'tax' }), { 'debt.config.json': '{}' }],
])("%s keeps a project's debt config out of the production inputs, once", async (_, generate, files) => {
  const tree = workspace({ 'nx.json': '{ "namedInputs": { "production": ["default"] } }', ...files });
  await generate(tree);
  await generate(tree);
  expect(parse(tree.read('nx.json', 'utf8')).namedInputs).toEqual({
    production: ['default', '!{projectRoot}/debt.config.*'],
  });
});
