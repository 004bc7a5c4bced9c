import { statSync, symlinkSync, utimesSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Folder, check, compare, config } from '@nx-debt/testing';
import { listIndex, readIndex } from './read-index';
import { findRepository } from './repository';

const NAMES = [
  'a.ts',
  'web/é 日本.ts',
  'web/line\nbreak.ts',
  `web/${'deep/'.repeat(40)}b.ts`,
  'web/z.ts',
  'website/c.ts',
];

function workspace(...init: string[]) {
  const folder = new Folder({
    ...config(),
    ...Object.fromEntries(NAMES.map((name, n) => [name, `// TODO ${n}\n`])),
  });
  symlinkSync('a.ts', folder.path('link.ts'));
  folder.git('init', '-q', '-b', 'main', ...init);
  folder.commit();
  return folder;
}

const fields = (files) => files.map(({ path, blob, mark }) => ({ path, blob, mark }));
const flagged = (folder) => {
  folder.git('update-index', '--skip-worktree', 'web/z.ts');
  folder.git('update-index', '--assume-unchanged', 'a.ts');
};

it.each([
  ['version 2', () => {}],
  ['version 3, with marks', flagged],
  ['version 4', (folder) => (flagged(folder), folder.git('update-index', '--index-version', '4'))],
  ['one with an untracked cache', (folder) => folder.git('update-index', '--force-untracked-cache')],
])('reads %s as git lists it', async (_, prepare) => {
  const folder = workspace();
  prepare(folder);
  for (const [root, count] of [
    [folder.root, 7],
    [folder.path('web'), 4],
  ]) {
    const { files: listed } = await listIndex(findRepository(root));
    expect(listed).toHaveLength(count);
    expect(fields(readIndex(findRepository(root)).files)).toEqual(fields(listed));
  }
});

it.each([
  ['a split index', [], ['update-index', '--split-index'], 6],
  ['a sparse index', [], ['sparse-checkout', 'set', '--sparse-index', 'web'], 5],
  ['SHA-256', ['--object-format=sha256'], ['status'], 6],
])('leaves %s to git', async (_, init, command, score) => {
  const folder = workspace(...init);
  folder.git(...command);
  expect(readIndex(findRepository(folder.root))).toBeUndefined();
  expect((await check(folder)).score).toBe(score);
  expect((await compare(folder.write({ 'a.ts': '' }))).delta).toBe(-1);
});

it('sees an edit that git misses, since it keeps size and mtime within the second of the last', async () => {
  const folder = workspace();
  const write = (text) => utimesSync(folder.write({ 'a.ts': text }).path('a.ts'), 1e9, 1e9);
  await check(folder);
  await setTimeout(1020 - (Date.now() % 1000));
  write('// TODO 0\n');
  folder.git('add', 'a.ts');
  await setTimeout(60);
  expect((await check(folder)).score).toBe(6);
  write('// DONE 0\n');
  expect([(await check(folder)).score, (await compare(folder)).delta]).toEqual([5, -1]);
});

it('sees an edit although the settings tell git to ignore ctime', async () => {
  const folder = workspace();
  folder.git('config', 'core.trustCtime', 'false');
  folder.git('config', 'core.checkStat', 'minimal');
  const { mtime } = statSync(folder.path('a.ts'));
  await setTimeout(1100);
  folder.git('update-index', '--refresh', '--force-write-index');
  await check(folder);
  utimesSync(folder.write({ 'a.ts': '// DONE 0\n' }).path('a.ts'), mtime, mtime);
  expect([(await check(folder)).score, (await compare(folder)).delta]).toEqual([5, -1]);
});
