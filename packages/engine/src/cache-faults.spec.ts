import { chmodSync, readFileSync, readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { Folder, built, check, cli, code, config, repository, run, start } from '@nx-debt/testing';

const FILES = 60;
const CHECK = [built('nx-debt.js'), 'check', '-f', 'json'];

const workspace = () =>
  repository({
    ...config(),
    ...Object.fromEntries(Array.from({ length: FILES }, (_, n) => [`f${n}.ts`, `${code(`f${n}`)}// TODO\n`])),
  });
const cacheFiles = (folder) =>
  readdirSync(folder.path('.debt/cache')).map((name) => folder.path(`.debt/cache/${name}`));

it('survives a kill in the middle of a write, and clears up after it', async () => {
  const folder = workspace();
  const killer = new Folder({
    'kill.cjs': `const fs = require('node:fs');
      const write = fs.writeFileSync;
      fs.writeFileSync = (file, data) => {
        if (!file.includes('cache') || data.length < 1000) return write(file, data);
        write(file, data.subarray(0, data.length / 2));
        process.kill(process.pid, 'SIGKILL');
      };`,
  });
  expect(run(process.execPath, ['-r', killer.path('kill.cjs'), ...CHECK], folder.root).status).toBe(null);
  const leftovers = () => cacheFiles(folder).filter((file) => file.endsWith('.tmp'));
  expect(leftovers()).toHaveLength(1);
  utimesSync(leftovers()[0], 0, 0);

  expect(await check(folder)).toMatchObject({ score: FILES, warnings: [], stats: { scanned: FILES } });
  expect(leftovers()).toEqual([]);
});

it.each([
  ['cut in half', (file) => truncateSync(file, readFileSync(file).length >> 1)],
  ['emptied', (file) => truncateSync(file, 0)],
  ['replaced', (file) => writeFileSync(file, '{ "other": "tool" }')],
  [
    'changed in a value',
    (file) => writeFileSync(file, readFileSync(file, 'latin1').replace('TODO', 'TODU'), 'latin1'),
  ],
])('rebuilds a cache that was %s', async (_, damage) => {
  const folder = workspace();
  const { files } = await check(folder);
  cacheFiles(folder).forEach(damage);
  expect(await check(folder)).toMatchObject({ score: FILES, files, stats: { scanned: FILES } });
  expect(await check(folder)).toMatchObject({ score: FILES, files, stats: { scanned: 0 } });
});

it('gives eight runs at once the same score, and a cache that works', async () => {
  const folder = workspace();
  const runs = await Promise.all(
    Array.from({ length: 8 }, () => start(process.execPath, CHECK, folder.root).ended),
  );
  expect(runs.map(({ status, stdout, stderr }) => [status, JSON.parse(stdout).score, stderr])).toEqual(
    Array(8).fill([0, FILES, '']),
  );
  expect(await check(folder)).toMatchObject({ score: FILES, stats: { scanned: 0 } });
});

it('keeps to a few files over many runs, and loses nothing in merging them', async () => {
  const folder = workspace();
  for (let n = 0; n < 20; n++) await check(folder.write({ [`f${n}.ts`]: `// TODO ${n}\n` }));
  expect(cacheFiles(folder).length).toBeLessThan(12);
  expect(await check(folder)).toMatchObject({ score: FILES, stats: { scanned: 0 } });
});

describe('scores with a warning when the cache folder', () => {
  const expectWarning = ({ status, stdout, stderr }, cause) => {
    expect([status, JSON.parse(stdout).score]).toEqual([0, FILES]);
    expect(stderr).toMatch(new RegExp(`^Warning: The cache was not saved.*${cause}.*\n$`));
  };

  it('is read-only', () => {
    const folder = workspace().write({ '.debt/cache/other': '', '.debt/.gitignore': '*\n' });
    chmodSync(folder.path('.debt/cache'), 0o555);
    // Root may write anywhere, unless it gives that right up.
    const asUser =
      process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-all'] : [];
    const [command, ...args] = [...asUser, process.execPath, ...CHECK];
    const result = run(command, args, folder.root);
    chmodSync(folder.path('.debt/cache'), 0o755);
    expectWarning(result, 'EACCES');
  });

  it('has no room', () => {
    const folder = workspace();
    expectWarning(
      run('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, ...CHECK], folder.root),
      'EFBIG',
    );
    expect(cacheFiles(folder).filter((file) => file.endsWith('.tmp'))).toEqual([]);
  });

  it('is a file', () => {
    const folder = workspace().write({ '.debt/cache': '' });
    expectWarning(cli(folder.root, CHECK.slice(1)), '(EEXIST|ENOTDIR)');
  });
});

it('neither reads nor writes a cache with --no-cache', async () => {
  const folder = workspace();
  await check(folder, { cache: false });
  expect(readdirSync(folder.root)).not.toContain('.debt');
  await check(folder);
  expect((await check(folder, { noCache: true })).stats.scanned).toBe(FILES);
});
