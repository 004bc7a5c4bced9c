import { existsSync, linkSync, symlinkSync } from 'node:fs';
import { Folder, check, config, findingsOf, repository } from '@nx-debt/testing';

const workspace = (files = {}) =>
  repository({ ...config(), 'src/a.ts': '// TODO', 'other/b.ts': '// TODO', ...files });

it.each(['alias', 'alias/a.ts'])('follows the link in the path %s', async (path) => {
  const folder = workspace();
  symlinkSync(folder.path('src'), folder.path('alias'), 'junction');
  const result = await check(folder, { paths: [path] });
  expect([findingsOf(result), result.warnings]).toEqual([['src/a.ts:1 TODO'], []]);
});

// A second link to the file is how one file has two spellings on any system.
it.each([
  ['letter case', 'A.ts', 'a.ts'],
  ['Unicode form', 'e\u0301.ts', '\u00e9.ts'],
])('finds a file that git lists in another %s', async (_, given, listed) => {
  const folder = workspace({ [listed]: '// TODO' }).write({ '.git/info/exclude': given });
  if (!existsSync(folder.path(given))) linkSync(folder.path(listed), folder.path(given));
  expect(findingsOf(await check(folder, { paths: [given] }))).toEqual([`${listed}:1 TODO`]);
});

it.each(['ignored', 'away'])('warns that %s has nothing to scan', async (path) => {
  const folder = workspace({ '.gitignore': 'ignored', 'ignored/a.ts': '// TODO' });
  symlinkSync(new Folder({ 'a.ts': '// TODO' }).root, folder.path('away'), 'junction');
  expect((await check(folder, { paths: [path] })).warnings).toEqual([
    expect.stringContaining(`${path} has no file to scan`),
  ]);
});
