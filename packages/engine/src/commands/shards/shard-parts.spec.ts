import { cpSync } from 'node:fs';
import { Folder, TODO, built, cli, coded, repository, rule } from '@nx-debt/testing';

const NAMES = ['app', 'ui'];
const projectGraph = {
  nodes: Object.fromEntries(NAMES.map((name) => [name, { data: { root: name } }])),
  dependencies: { app: [], ui: [] },
};

// An executor waits until its text is written. Jest's reporter, in the same process, would never tell it.
beforeEach(() => {
  for (const stream of [process.stdout, process.stderr])
    jest.spyOn(stream, 'write').mockImplementation((_, done) => (done?.(), true));
});
afterEach(() => jest.restoreAllMocks());

/** Calls an executor as Nx does for one task. */
const execute = (name, { root }, projectName, options = {}) =>
  globalThis.nativeRequire(built(`executor-${name}.js`)).default(options, {
    root,
    projectName,
    targetName: name,
    projectGraph,
    nxJsonConfiguration: { plugins: ['nx-debt/plugin'] },
  });

/** Scans each project, and gives its shards to a fresh clone. */
async function scanned(change = {}) {
  const log = new Folder({ runs: '' });
  const tool = {
    command: ['sh', '-c', `basename "$PWD" >> ${log.path('runs')}; grep -Hn bad *.ts | sed 's/$/ [B]/'`],
    format: 'lines',
    reach: 'project',
    env: [],
  };
  const config = {
    include: '*/*.ts',
    gate: { failOn: 'new' },
    fileRules: [TODO],
    toolRules: [rule('T', { tool })],
  };
  const first = repository({
    'nx.json': {},
    'debt.config.json': config,
    ...Object.fromEntries(
      NAMES.flatMap((name) => [
        [`${name}/project.json`, { name }],
        [`${name}/a.ts`, 'bad(); // TODO\n'],
      ]),
    ),
  });
  first.write(change).commit();
  for (const name of NAMES) expect(await execute('debt-scan', first, name)).toEqual({ success: true });
  const clone = new Folder();
  clone.git('clone', '-q', first.root, '.');
  cpSync(first.path('.debt/shards'), clone.path('.debt/shards'), { recursive: true });
  log.write({ runs: '' });
  return { clone, config, runs: () => log.read('runs').split('\n').filter(Boolean) };
}

async function debt(folder, options = {}) {
  // This is what the plugin's hook tells a task.
  const { env } = globalThis.nativeRequire('node:process');
  env.NX_DEBT_RUN = JSON.stringify({
    id: 'run',
    root: folder.root,
    args: ['debt', 'ui'],
    isUnderDaemon: true,
  });
  await execute('debt', folder, 'ui', { ...options, output: '.debt/out.txt' });
  delete env.NX_DEBT_RUN;
  return JSON.parse(folder.read('.debt/report.json'));
}

it("carries a project's tool findings to `report` on another machine", async () => {
  const { clone, runs } = await scanned();
  expect([JSON.parse(cli(clone.root, ['report', '-f', 'json']).stdout).score, runs()]).toEqual([4, []]);
});

it.each([
  [
    'report',
    async (clone) => JSON.parse(cli(clone.root, ['report', '--base', 'HEAD~1', '-f', 'json']).stdout),
  ],
  ['debt', (clone) => debt(clone, { revision: 'HEAD~1' })],
])('serves the head of a compare in %s', async (_, judge) => {
  const { clone, runs } = await scanned({ 'ui/a.ts': 'bad(); // TODO\nbad(2);\n' });
  const { added, gate, stats } = await judge(clone);
  expect([coded(added), gate.passed, stats.scanned, runs()]).toEqual([['ui/a.ts:2 B'], false, 1, ['ui']]);
});

it('is not used by `debt` for other files', async () => {
  const { clone, runs } = await scanned();
  expect([(await debt(clone.write({ 'ui/a.ts': '' }))).score, runs()]).toEqual([0, ['ui']]);
});

it('is not used by `debt` for other rules', async () => {
  const { clone, config } = await scanned();
  clone.write({ 'debt.config.json': { ...config, fileRules: [{ ...TODO, text: 'FIXME' }] } });
  expect((await debt(clone)).score).toBe(1);
});
