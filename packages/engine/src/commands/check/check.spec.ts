import { symlinkSync } from 'node:fs';
import {
  Folder,
  TODO,
  check,
  config,
  findingsOf,
  matchRule,
  moduleConfig,
  places,
  repository,
  rule,
} from '@nx-debt/testing';

it('gives the whole result, and scans nothing the second time', async () => {
  const folder = repository({
    ...config({
      projectName: 'shop',
      fileRules: [TODO, rule('JS', { include: '**/*.js', debtScore: 5 }), rule('NONE', { regex: 'nope' })],
    }),
    'package.json': { name: 'shop' },
    'lib/project.json': { name: 'library' },
    'lib/a.ts': 'é TODO\n\n  TODO\n',
    'empty.js': '',
    'clean.ts': '',
  });
  const fingerprint = expect.stringMatching(/^[0-9a-f]{16}$/);
  const result = await check(folder);
  expect(result).toMatchObject({
    schemaVersion: 1,
    kind: 'check',
    name: 'shop',
    revision: { hash: folder.git('rev-parse', 'HEAD'), dirty: false },
    score: 7,
    rules: [
      { id: 'TODO', count: 2, score: 2 },
      { id: 'JS', count: 1, score: 5 },
      { id: 'NONE', count: 0, score: 0 },
    ],
    projects: [
      { name: 'library', root: 'lib', score: 2 },
      { name: 'shop', root: '.', score: 5 },
    ],
    gate: { passed: true, reasons: [] },
    stats: { files: 3, scanned: 3, cached: 0 },
  });
  expect(result.files).toEqual([
    {
      path: 'empty.js',
      project: 'shop',
      score: 5,
      findings: [{ rule: 'JS', count: 1, score: 5, fingerprint }],
    },
    {
      path: 'lib/a.ts',
      project: 'library',
      score: 2,
      findings: [1, 3].map((line) => ({
        rule: 'TODO',
        line,
        column: 3,
        endLine: line,
        endColumn: 7,
        count: 1,
        score: 1,
        fingerprint,
      })),
    },
  ]);
  expect(await check(folder)).toEqual({ ...result, stats: { files: 3, scanned: 0, cached: 3 } });
  expect(folder.git('status', '--porcelain')).toBe('');
});

it.each([
  ['({ countAll }) => countAll(/a/)', ['a.ts:1 R', 'a.ts:2 R'], 2],
  ["({ countAllOf }) => countAllOf(['a', /b/g])", ['a.ts:1 R', 'a.ts:2 R', 'a.ts:2 R'], 3],
  ["({ findOne }) => findOne('.') + findOne('b')", ['a.ts:2 R'], 1],
  ["({ findOneOf }) => findOneOf(['b', 'a'])", ['a.ts:1 R'], 1],
  ["({ countAll }) => countAll('a') * 2", ['a.ts R'], 4],
  ["async ({ file, content }) => file === 'a.ts' && content === 'a\\nab'", ['a.ts R'], 1],
  ['() => -1', [], 0],
  ['() => null', [], 0],
])('scores %s', async (source, expected, score) => {
  const result = await check(new Folder({ 'a.ts': 'a\r\nab', ...moduleConfig(matchRule('R', source)) }));
  expect([findingsOf(result), result.score]).toEqual([expected, score]);
});

describe.each([
  ['in git', repository],
  ['without git', (files) => new Folder(files)],
])('listing %s', (_, create) => {
  const names = ['sp ace.ts', '[a]{b}*?.ts', 'new\nline/a\nb.ts', 'été.ts', '-dash.ts', 'quo"te\\.ts'];

  it('follows nested ignore files, and skips dotfiles, packages and links', async () => {
    const folder = create({
      ...config(),
      '.gitignore': 'out/\n.next/\n*.gen.ts\n',
      'lib/.gitignore': '!keep.gen.ts\n/local.ts\n',
      ...Object.fromEntries(
        [
          'a.ts',
          '.dot/a.ts',
          '.next/a.ts',
          '.yarn/a.ts',
          'out/a.ts',
          'a.gen.ts',
          'lib/keep.gen.ts',
          'lib/local.ts',
          'lib/deep/local.ts',
          'node_modules/p/a.ts',
        ].map((name) => [name, 'TODO']),
      ),
    });
    symlinkSync('a.ts', folder.path('link.ts'));
    symlinkSync('.', folder.path('loop'));
    symlinkSync('self.ts', folder.path('self.ts'));
    const result = await check(folder);
    expect(result.files.map(({ path }) => path)).toEqual([
      '.dot/a.ts',
      'a.ts',
      'lib/deep/local.ts',
      'lib/keep.gen.ts',
    ]);
    expect(result.skipped).toEqual([]);
    expect((await check(folder.write(config({ useGitIgnore: false })))).score).toBe(7);
  });

  it('takes any file name', async () => {
    const folder = create({ ...config(), ...Object.fromEntries(names.map((name) => [name, 'TODO'])) });
    expect((await check(folder)).files.map(({ path }) => path)).toEqual(names.toSorted());
    expect((await check(folder, { paths: [names[1], 'new\nline'] })).score).toBe(2);
  });
});

it('never ignores a tracked file, and honours info/exclude', async () => {
  const folder = repository({ ...config(), 'tracked.ts': 'TODO', 'deleted.ts': 'TODO' });
  folder
    .write({
      '.gitignore': 'tracked.ts',
      '.git/info/exclude': 'mine.ts',
      'mine.ts': 'TODO',
      'new.ts': 'TODO',
    })
    .remove('deleted.ts');
  const result = await check(folder);
  expect(findingsOf(result)).toEqual(['new.ts:1 TODO', 'tracked.ts:1 TODO']);
  expect(result.revision?.dirty).toBe(true);
});

it('counts a binary file only for a path rule, and skips one over the limit', async () => {
  const folder = new Folder({
    ...config({ limits: { maxFileBytes: 20 }, fileRules: [TODO, rule('JS', { include: '*.js' })] }),
    'binary.js': Buffer.from('TODO\0'),
    'large.ts': 'TODO'.repeat(6),
  });
  const result = await check(folder);
  expect(findingsOf(result)).toEqual(['binary.js JS']);
  expect(result.skipped).toEqual([
    { path: 'large.ts', reason: 'its 24 bytes are over limits.maxFileBytes (20)' },
  ]);
});

describe('a file that was not scored', () => {
  const large = 'x'.repeat(21);
  const reasonsOf = async (settings, files) => {
    const all = config({ include: 'src', limits: { maxFileBytes: 20 }, ...settings });
    return (await check(new Folder({ ...all, 'src/a.ts': '', ...files }))).gate.reasons;
  };

  it.each([
    ['The budget', { gate: { budget: 5 } }, 'src/b.sql'],
    ['The budget of TODO', { fileRules: [{ ...TODO, budget: 5 }] }, 'src/b.sql'],
    ['The deadline of TODO', { fileRules: [{ ...TODO, deadline: '2020-01-01' }] }, 'src/b.sql'],
    ['The budget of PNG', { fileRules: [rule('PNG', { include: '**/*.png', budget: 0 })] }, 'src/b.png'],
  ])('fails the check: %s', async (limit, settings, path) => {
    expect(await reasonsOf(settings, { [path]: large })).toEqual([
      `${limit} cannot be checked. ${path} was not scored: its 21 bytes are over limits.maxFileBytes (20). Mend that, or list such files under "exclude".`,
    ]);
  });

  it.each([
    ['it is a picture', { gate: { budget: 5 } }, 'src/b.png'],
    [
      'no rule looks at it',
      { gate: { budget: 5 }, fileRules: [{ ...TODO, include: '**/*.ts' }] },
      'src/b.sql',
    ],
    [
      'its rules are not gated',
      { gate: { budget: 5 }, fileRules: [{ ...TODO, severity: 'info' }] },
      'src/b.sql',
    ],
    ['its rules cost nothing', { gate: { budget: 5 }, fileRules: [{ ...TODO, debtScore: 0 }] }, 'src/b.sql'],
  ])('passes if %s', async (_, settings, path) => {
    expect(await reasonsOf(settings, { [path]: large })).toEqual([]);
  });

  it('fails a budget in a sparse checkout, unless the check is of what is there', async () => {
    const folder = repository({
      ...config({ gate: { budget: 1 } }),
      'web/a.ts': 'TODO',
      'api/a.ts': 'TODO',
      'api/b.ts': '',
    });
    folder.git('sparse-checkout', 'set', 'web');
    expect((await check(folder)).gate.reasons).toEqual([
      expect.stringContaining('api/a.ts was not scored: it is not checked out. Nor was 1 other file.'),
    ]);
    expect((await check(folder, { paths: ['web'] })).gate.passed).toBe(true);
  });
});

describe('filters', () => {
  const folder = repository({
    ...config({
      fileRules: [
        { ...TODO, tags: 'notes' },
        rule('FIXME', { text: 'FIXME', debtScore: 10, tags: ['bugs'] }),
      ],
    }),
    '.github/CODEOWNERS': '* @all\n/b/ @Team @other\n/c.ts\n',
    'a/a.ts': 'TODO FIXME',
    'b/b.ts': 'TODO TODO',
    'c.ts': 'TODO',
  });
  folder.write({ 'c.ts': 'TODO TODO TODO' }).commit();
  folder.write({ 'a/new.ts': 'FIXME FIXME' });

  it.each([
    [{}, 36],
    [{ rule: 'TODO' }, 6],
    [{ tags: ['bugs', 'unused'] }, 30],
    [{ collectFrom: './b/**' }, 2],
    [{ paths: ['a', 'c.ts'] }, 34],
    [{ filter: (path) => path === 'c.ts' }, 3],
    [{ owner: 'team' }, 2],
    [{ changedSince: 'HEAD~1' }, 23],
  ])('%j', async (options, score) => {
    expect((await check(folder, options)).score).toBe(score);
  });

  it('keeps the totals with limitTop, and scores by owner', async () => {
    const result = await check(folder, { limitTop: 1 });
    expect(result).toMatchObject({
      score: 36,
      files: [{ path: 'a/new.ts', owners: ['@all'] }],
      filesWithFindings: 4,
    });
    expect(result.owners.map(({ name, score }) => `${name} ${score}`)).toEqual([
      '@all 31',
      '(unowned) 3',
      '@Team 2',
      '@other 2',
    ]);
  });

  it.each([
    [{ rule: 'TOD' }, 'There is no rule "TOD". Did you mean "TODO"?'],
    [{ tags: 'bug' }, 'There is no tag "bug"'],
    [{ owner: '@teem' }, 'CODEOWNERS names no owner "@teem". Did you mean "@Team"?'],
    [{ paths: ['nope'] }, 'There is no file or folder nope'],
    [{ limitTop: 0 }, 'limitTop must be a whole number above 0'],
  ])('rejects %j', async (options, message) => {
    await expect(check(folder, options)).rejects.toThrow(message);
  });
});

it('counts adoption without scoring it, whatever the rule filter', async () => {
  const folder = new Folder({
    ...config({
      fileRules: [TODO, rule('JS', { include: '**/*.js' })],
      adoptionRules: [rule('TSX', { include: '**/*.tsx' }), rule('TYPED', { text: 'satisfies' })],
      trackAdoptionMetrics: [
        { id: 'ts', label: 'To TypeScript', debtRules: ['JS'], adoptionRules: ['TSX', 'TYPED'] },
      ],
    }),
    'a.js': '',
    'b.tsx': '',
    'c.ts': 'satisfies satisfies',
  });
  const adoption = [{ id: 'ts', label: 'To TypeScript', debt: 1, adopted: 3 }];
  expect(await check(folder)).toMatchObject({ score: 1, adoption });
  expect(await check(folder, { rule: 'TODO' })).toMatchObject({
    score: 0,
    adoption,
    rules: [{ id: 'TODO' }],
  });
});

it('drops a finding under debt-ignore-next-line, and counts it', async () => {
  const text =
    "// debt-ignore-next-line TODO -- planned\n// TODO a\n// debt-ignore-next-line OTHER\n// TODO b\nf('// debt-ignore-next-line X')\n";
  const result = await check(new Folder({ ...config(), 'a.ts': text }));
  expect([findingsOf(result), places(result.ignored)]).toEqual([['a.ts:4 TODO'], ['a.ts:2 TODO']]);
});

it.each([
  [{ gate: { budget: 2 } }, []],
  [{ gate: { budget: 1 } }, ['The score is 2, over its budget of 1.']],
  [{ fileRules: [{ ...TODO, budget: 1 }] }, ['TODO has 2 findings, over its budget of 1.']],
  [
    { fileRules: [{ ...TODO, deadline: '2020-01-01' }] },
    ['TODO is past its deadline of 2020-01-01, with 2 findings left.'],
  ],
  [{ fileRules: [{ ...TODO, deadline: new Date().toISOString() }] }, []],
  [{ gate: { budget: 0 }, fileRules: [{ ...TODO, severity: 'info' }] }, []],
])('gates a check on %j', async (settings, reasons) => {
  const { gate } = await check(new Folder({ ...config(settings), 'a.ts': 'TODO TODO' }));
  expect(gate).toMatchObject({ passed: reasons.length === 0, reasons });
});

it.each(['NFC', 'NFD'])('finds a text that the config spells as %s in either spelling', async (form) => {
  const fileRules = [rule('R', { text: 'café'.normalize(form) })];
  const folder = new Folder({ ...config({ fileRules }), 'a.ts': 'caf\u00e9\ncafe\u0301\ncafe\n' });
  expect(findingsOf(await check(folder))).toEqual(['a.ts:1 R', 'a.ts:2 R']);
});
