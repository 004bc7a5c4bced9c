import { mkdirSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { check, toolConfig, withPackages } from '@nx-debt/testing';

/** Gives an installed package another version, and changes no file that git knows. */
function upgrade(folder, name) {
  const path = `node_modules/${name}`;
  const [real, manifest] = [realpathSync(folder.path(path)), JSON.parse(folder.read(`${path}/package.json`))];
  rmSync(folder.path(path));
  mkdirSync(folder.path(path));
  for (const entry of readdirSync(real))
    if (entry !== 'package.json') symlinkSync(join(real, entry), folder.path(`${path}/${entry}`));
  folder.write({ [`${path}/package.json`]: { ...manifest, version: `${manifest.version}+1` } });
}

it.each([
  ['eslint', 'file', { 'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 2 } }];" }],
  ['oxlint', 'file', {}],
  ['oxlint', 'workspace', {}],
  [
    'typescript',
    'workspace',
    { 'tsconfig.json': { compilerOptions: { allowJs: true, lib: ['es5'], types: [] } } },
  ],
])('runs another version of %s again, with the reach %s', async (name, reach, settings) => {
  const folder = withPackages({ ...toolConfig({ name, reach }), ...settings, 'a.js': 'debugger;\n' });
  // Only a run that has something new to store writes a cache file, and a file gets its stamp only once it has aged.
  await setTimeout(100);
  const cacheAfterCheck = async () => (await check(folder), readdirSync(folder.path('.debt/cache')));
  const first = await cacheAfterCheck();
  expect(await cacheAfterCheck()).toEqual(first);
  upgrade(folder, name);
  expect(await cacheAfterCheck()).not.toEqual(first);
});
