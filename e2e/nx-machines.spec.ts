import { cpSync, readdirSync } from 'node:fs';
import { Folder, TODO, start } from '@nx-debt/testing';
import { startCacheServer } from './setup/cache-server';
import { bin, linkFolder } from './setup/install';
import {
  NX_ENV,
  RULES,
  SCORES,
  SET_UP,
  nx,
  nxWorkspace,
  reportOf,
  resetTo,
  scoresOf,
} from './setup/nx-workspace';

let first;
let second;
beforeAll(() => {
  first = nxWorkspace('24', {
    ...SET_UP,
    'project.json': { name: 'workspace' },
    '.gitignore': 'node_modules\n.nx\n.debt\nartifacts\n',
  });
  second = new Folder();
  second.git('clone', '-q', first.root, '.');
  linkFolder(first.path('node_modules'), second.path('node_modules'));
});

const withoutStats = (report) => ({ ...report, stats: undefined });

it('replays every shard from a remote cache in a clone at another path', async () => {
  const server = await startCacheServer();
  const runMany = (folder) =>
    start(folder.path('node_modules/.bin/nx'), ['run-many', '-t', 'debt'], folder.root, {
      ...NX_ENV,
      ...server.env,
    }).ended;
  try {
    expect((await runMany(first)).status).toBe(0);
    expect(server.entries.size).toBe(4);
    const { status, output } = await runMany(second);
    expect([status, output]).toEqual([0, expect.stringMatching(/(.*debt-scan.*remote cache.*\n){4}/)]);
  } finally {
    server.close();
  }
  expect(reportOf(second).stats).toEqual({ files: 4, scanned: 0, cached: 4 });
  expect(withoutStats(reportOf(second))).toEqual(withoutStats(reportOf(first)));
  expect(scoresOf(reportOf(second))).toEqual(SCORES);
});

describe('the shards of separate jobs', () => {
  const jobs = new Folder();
  const report = (...args) => bin(second, 'nx-debt', ['report', ...args, '-f', 'json']);
  beforeAll(() => {
    for (const [job, projects] of Object.entries({ one: 'ui,admin', two: 'shop,workspace' })) {
      expect(nx(first.remove('.debt'), `run-many -t debt-scan -p ${projects} --skip-nx-cache`).status).toBe(
        0,
      );
      cpSync(first.path('.debt/shards'), jobs.path(job), { recursive: true });
    }
  });
  beforeEach(() => {
    resetTo(second.remove('artifacts', '.debt'), 'origin/main');
    cpSync(jobs.root, second.path('artifacts'), { recursive: true });
  });

  it('merge into the report of one run', () => {
    expect(readdirSync(jobs.path('one')).sort()).toEqual(['admin.json', 'ui.json']);
    const merged = JSON.parse(report('artifacts').stdout);
    expect(merged.stats.scanned).toBe(0);
    expect(nx(first, 'run-many -t debt').status).toBe(0);
    expect(withoutStats(merged)).toEqual(withoutStats(reportOf(first)));
    expect(JSON.parse(bin(first, 'nx-debt', ['report', '-f', 'json']).stdout).score).toBe(15);
  });

  it('hold no path of the machine and no commit', () => {
    expect(jobs.read('one/ui.json')).toContain('libs/ui/button.ts');
    expect(jobs.read('one/ui.json')).not.toMatch(
      new RegExp(`${first.root}|${first.git('rev-parse', 'HEAD')}`),
    );
  });

  const UI = 'artifacts/one/ui.json';
  it.each([
    ['is missing', () => second.remove(UI), /^Shards are missing for ui\./],
    [
      'comes twice',
      () => second.write({ 'artifacts/two/ui.json': second.read(UI) }),
      /^Duplicate shards for ui/,
    ],
    ['is cut short', () => second.write({ [UI]: second.read(UI).slice(0, 200) }), /ui\.json is damaged/],
    [
      'was edited',
      () => second.write({ [UI]: second.read(UI).replace('"line":13', '"line":14') }),
      /checksum does not match/,
    ],
    [
      'was made with other rules',
      () => second.write({ 'debt.config.json': { ...RULES, fileRules: [{ ...TODO, text: 'FIXME' }] } }),
      /was made with other rules/,
    ],
    [
      'was made from other files',
      () => second.write({ 'libs/ui/button.ts': '' }),
      /The shard of ui is stale.*libs\/ui\/button\.ts/,
    ],
  ])('give an error if one %s', (_, spoil, message) => {
    spoil();
    expect(report('artifacts')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
