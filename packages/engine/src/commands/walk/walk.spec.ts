import {
  Folder,
  TODO,
  built,
  config,
  matchRule,
  moduleConfig,
  repository,
  rule,
  run,
  walk,
} from '@nx-debt/testing';

const day = (date: string) => `${date}T12:00:00Z`;
const notes = (count: number) => 'TODO\n'.repeat(count);

/** Scores 40, 30, 30, 10. Tags sort by name in another order than by history. */
function history(configs = config()) {
  const folder = repository(
    {
      ...configs,
      'a/project.json': { name: 'a' },
      'a/x.ts': notes(30),
      'y.ts': notes(10),
      CODEOWNERS: '/a/ @a',
    },
    day('2024-01-01'),
  );
  folder.git('tag', 'v9');
  folder.write({ 'a/x.ts': notes(20) }).commit('pay', day('2024-01-03'));
  folder.git('tag', '-a', 'v10', '-m', 'annotated');
  folder.commit('nothing', day('2024-01-11'));
  folder.remove('a').commit('drop a', day('2024-02-10'));
  return folder;
}

const series = ({ revisions }) => revisions.map(({ name, score }) => `${name} ${score}`);

it.each([
  [{}, ['v9 40', 'v10 30']],
  [{ by: 'day', revlength: 2 }, ['2024-01-11 30', '2024-02-10 10']],
  [{ by: 'week' }, ['2024-01-01 30', '2024-01-08 30', '2024-02-05 10']],
  [{ by: 'month' }, ['2024-01 30', '2024-02 10']],
])('chooses revisions with %j', async (options, expected) => {
  expect(series(await walk(history(), options))).toEqual(expected);
});

it('gives each series, forecasts, and scans only what is new the second time', async () => {
  const folder = history(
    config({
      fileRules: [{ ...TODO, deadline: '2024-02-25' }],
      walkConfig: { report: { packages: { top: './*.ts' } } },
    }),
  );
  const result = await walk(folder, { by: 'commit' });
  expect(result.revisions[1]).toMatchObject({
    subject: 'pay',
    date: '2024-01-03T12:00:00.000Z',
    rules: [{ id: 'TODO', count: 30, score: 30 }],
    projects: [
      { name: 'a', score: 20 },
      { name: 'workspace', score: 10 },
    ],
    owners: [
      { name: '@a', score: 20 },
      { name: '(unowned)', score: 10 },
    ],
    packages: [{ name: 'top', score: 10 }],
  });
  expect(result.revisions[3].projects).toEqual([{ name: 'workspace', score: 10 }]);
  expect(result.forecast).toEqual([
    { rule: null, remaining: 10, average: '2024-02-23', recent: '2024-02-25' },
    {
      rule: 'TODO',
      remaining: 10,
      average: '2024-02-23',
      recent: '2024-02-25',
      deadline: { date: '2024-02-25', average: true, recent: true },
    },
  ]);
  expect(result).toMatchObject({ stats: { scanned: 3 }, latest: { score: 10 }, historyEndsAt: null });

  folder.write({ 'z.ts': notes(50) }).commit('add', day('2024-02-11'));
  expect(await walk(folder, { by: 'commit' })).toMatchObject({
    stats: { scanned: 1 },
    forecast: [{ average: null, recent: null }, { deadline: { average: false } }],
  });
});

describe('the commits of a period', () => {
  const moves = ({ revisions }) =>
    revisions.map(({ commitCount, commits }) => [
      commitCount,
      commits?.map((it) => `${it.subject} ${it.delta}`),
    ]);

  function twoWeeks(configs = config()) {
    const folder = repository(
      { ...configs, 'a/project.json': { name: 'a' }, 'a/x.ts': notes(1) },
      day('2024-01-01'),
    );
    folder.write({ 'y.ts': notes(7) }).commit('rush', day('2024-01-08'));
    folder.move('y.ts', 'a/y.ts').commit('move', day('2024-01-09'));
    folder.write({ 'a/y.ts': notes(5) }).commit('pay', day('2024-01-10'));
    folder.commit('innocent', day('2024-01-11'));
    folder.remove('a/x.ts').commit('alone', day('2024-01-15'));
    return folder;
  }

  it('are those that moved a score', async () => {
    const result = await walk(twoWeeks(), { by: 'week' });
    expect(moves(result)).toEqual([
      [undefined, undefined],
      [4, ['rush 7', 'move 0', 'pay -2']],
      [1, ['alone -1']],
    ]);
    expect(result.revisions[1].commits[1]).toMatchObject({
      rules: [],
      projects: [
        { name: 'a', score: 7 },
        { name: 'workspace', score: -7 },
      ],
    });
  });

  it('are not blamed for a rule whose tracking starts', async () => {
    const late = (id, startTrackingDate) =>
      rule(id, { include: '**/*.ts', debtScore: 100, startTrackingDate });
    const folder = twoWeeks(config({ fileRules: [TODO, late('A', '2024-01-11'), late('B', '2024-01-15')] }));
    expect(moves(await walk(folder, { by: 'week' })).slice(1)).toEqual([
      [4, ['rush 7', 'move 0', 'pay -2']],
      [1, ['alone -101']],
    ]);
  });

  it('are left out, with a warning, if a rule fails on one of them', async () => {
    const failing = matchRule('R', `({ file }) => { if (file === 'y.ts') throw new Error('no'); return 1; }`);
    const result = await walk(twoWeeks(moduleConfig(failing)), { by: 'week' });
    expect(series(result)).toEqual(['2024-01-01 1', '2024-01-08 2', '2024-01-15 1']);
    expect(moves(result)[1]).toEqual([4, undefined]);
    expect(result.warnings).toEqual([expect.stringMatching(/could not be scored.*y\.ts/s)]);
  });

  it('are unknown between revisions on different branches', async () => {
    const folder = twoWeeks(config({ walkConfig: { gitCommand: 'git tag --list v* --format=%(refname)' } }));
    folder.git('switch', '-qc', 'release', 'HEAD~5');
    folder.write({ 'vendor.ts': notes(2) }).commit('patch', day('2024-01-02'));
    folder.git('tag', 'v1');
    folder.git('tag', 'v2', 'main');
    expect(moves(await walk(folder))).toEqual([
      [undefined, undefined],
      [undefined, undefined],
    ]);
  });
});

it('leaves a gap before a rule is tracked', async () => {
  const fileRules = [
    TODO,
    rule('LATE', { include: 'y.ts', debtScore: 100, startTrackingDate: '2024-01-10' }),
  ];
  const trackAdoptionMetrics = [{ id: 'm', debtRules: 'LATE', adoptionRules: 'ANY' }];
  const { revisions } = await walk(
    history(
      config({ fileRules, adoptionRules: [rule('ANY', { include: '**/*.json' })], trackAdoptionMetrics }),
    ),
    { by: 'commit' },
  );
  expect(revisions.map(({ score, rules, adoption }) => [score, rules.length, adoption[0]?.adopted])).toEqual([
    [40, 1, undefined],
    [30, 1, undefined],
    [130, 2, 1],
    [110, 2, 0],
  ]);
});

it("orders walkConfig's revisions by history, and lists them in a dry run", async () => {
  const parser =
    "(out) => out.split('\\n').map((name) => ({ hash: name, name: `release ${name}`, date: Date.now() }))";
  const folder = history(
    moduleConfig(
      JSON.stringify(TODO),
      `walkConfig: { gitCommand: 'git tag | sort', parser: ${parser}, limit: 5 },`,
    ),
  );
  expect(series(await walk(folder))).toEqual(['release v9 40', 'release v10 30']);
  expect(series(await walk(folder, { revlength: 1 }))).toEqual(['release v10 30']);
  expect(run(process.execPath, [built('debt-collector.js'), 'walk-dry-run'], folder.root).stdout).toMatch(
    /^\w{8} {2}2024-01-01 {2}release v9 {3}first\n\w{8} {2}2024-01-03 {2}release v10 {2}pay\n$/,
  );
});

it.each([
  ["gitCommand: 'exit 3'", /walkConfig.gitCommand failed/],
  ["gitCommand: 'echo nope'", /walkConfig: There is no revision "nope"/],
  ["gitCommand: 'true'", /lists no revision/],
  ["gitCommand: 'git tag', parser: () => [1]", /parser must give strings/],
])('rejects walkConfig { %s }', async (fields, message) => {
  await expect(
    walk(history(moduleConfig(JSON.stringify(TODO), `walkConfig: { ${fields} },`))),
  ).rejects.toThrow(message);
});

it('says where a shallow history ends', async () => {
  const folder = new Folder();
  folder.git('clone', '-q', '--depth=2', `file://${history().root}`, '.');
  const result = await walk(folder, { by: 'commit' });
  expect([result.revisions.length, result.historyEndsAt]).toEqual([2, folder.git('rev-parse', 'HEAD~1')]);
  expect((await walk(folder, { by: 'commit', revlength: 1 })).historyEndsAt).toBeNull();
});
