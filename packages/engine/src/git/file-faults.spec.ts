import { execFileSync } from 'node:child_process';
import { chmodSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import {
  Folder,
  TODO,
  built,
  check,
  cli,
  compare,
  config,
  findingsOf,
  matchRule,
  moduleConfig,
  places,
  repository,
  rule,
  run,
  walk,
} from '@nx-debt/testing';

const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

it.each([0, 100])(
  'sees an edit that keeps size and mtime, %i ms after the file was written',
  async (wait) => {
    const folder = repository({ ...config(), 'a.ts': '// TODO\n' });
    const file = folder.path('a.ts');
    utimesSync(file, 1e9, 1e9);
    await setTimeout(wait);
    expect((await check(folder)).score).toBe(1);
    folder.write({ 'a.ts': '// DONE\n' });
    utimesSync(file, 1e9, 1e9);
    expect(statSync(file)).toMatchObject({ size: 8, mtimeMs: 1e12 });
    expect((await check(folder)).score).toBe(0);
  },
);

it('leaves out a file that vanishes after it was listed', () => {
  const folder = repository({
    'debt.config.mjs': `import { rmSync } from 'node:fs';
      await new Promise((resolve) => setTimeout(resolve, 500));
      rmSync('gone.ts', { force: true });
      export default ${JSON.stringify({ include: '*.ts', fileRules: [TODO] })};`,
    'a.ts': '// TODO\n',
    'gone.ts': '// TODO\n',
  });
  const { status, stdout, stderr } = cli(folder.root, ['check', '-f', 'json']);
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ score: 1, skipped: [], stats: { files: 1 } });
});

it.each([
  ['in git', repository],
  ['without git', (files) => new Folder(files)],
])('is not caught by a link loop or a named pipe %s', async (_, create) => {
  const folder = create({ ...config(), 'src/a.ts': '// TODO\n', 'src/pipe.ts': '' }).remove('src/pipe.ts');
  symlinkSync('..', folder.path('src/up'));
  symlinkSync('y.ts', folder.path('src/x.ts'));
  symlinkSync('x.ts', folder.path('src/y.ts'));
  execFileSync('mkfifo', [folder.path('src/pipe.ts')]);
  expect(findingsOf(await check(folder))).toEqual(['src/a.ts:1 TODO']);
});

it('places 100,000 matches on one line of 5 MB, and finds the one that is added', async () => {
  const line = `${'x'.repeat(45)} TODO`.repeat(100_000);
  const folder = repository({ ...config(), 'big.ts': line });
  const { score, files } = await check(folder);
  expect([score, files[0].findings.at(-1)]).toMatchObject([100_000, { line: 1, column: 4_999_997 }]);
  expect(new Set(files[0].findings.map(({ fingerprint }) => fingerprint)).size).toBe(100_000);
  expect(cli(folder.root, ['check']).stdout.length).toBeLessThan(10_000);

  const { delta, added, fixed } = await compare(folder.write({ 'big.ts': `${line} TODO` }));
  expect([delta, added.length, fixed.length]).toEqual([1, 1, 0]);
});

it.each([48, 30, 24])('scores, or says what is wrong, with at most %i open files', (limit) => {
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`f${n}.ts`, `// TODO ${n}\n`]));
  const folder = repository({
    ...moduleConfig(matchRule('R', "async ({ countAll }) => countAll('TODO')")),
    ...files,
  });
  const args = [
    '-c',
    `ulimit -n ${limit}; exec "$@"`,
    'sh',
    process.execPath,
    built('nx-debt.js'),
    'check',
    '-f',
    'json',
  ];
  const { status, stdout, stderr } = run('sh', args, folder.root);
  if (limit === 48 || status === 0) expect([status, JSON.parse(stdout).score]).toEqual([0, 300]);
  else
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^(.*esbuild could not run.*\n)?.*ulimit -n.*\n$/),
    ]);
});

describe.each([
  ['with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['as UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['as UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
])('saved %s', (_, save) => {
  const source = 'café €\nlet é = 1; // café €\n';
  const rules = { include: '*.ts', fileRules: [rule('R', { regex: '/café €$/m' })] };

  it('a source file gives the same findings, in the work tree and from git', async () => {
    const folder = repository({ 'debt.config.json': rules, 'a.ts': source });
    const { files } = await check(folder);
    expect(files[0].findings).toMatchObject([
      { line: 1, column: 1 },
      { line: 2, column: 15 },
    ]);
    folder.write({ 'a.ts': save(source) }).commit();

    expect((await check(folder)).files).toEqual(files);
    expect((await walk(folder, { by: 'commit', cache: false })).latest.files).toEqual(files);
    expect(await compare(folder, { revision: 'HEAD~1', head: 'HEAD' })).toMatchObject({
      added: [],
      fixed: [],
    });
    const { added } = await compare(folder, { revision: EMPTY_TREE, head: 'HEAD', cache: false });
    expect(places(added)).toEqual(['a.ts:1 R', 'a.ts:2 R']);
  });

  it.each([
    ['debt.config.json', `// A comment\n${JSON.stringify(rules, null, 2).replace(/\]\n/, '],\n')}`],
    [
      'debt.config.yaml',
      "include: '*.ts'\nfileRules:\n  - id: R\n    title: R\n    debtScore: 1\n    regex: /café €$/m\n",
    ],
    ['debt.config.ts', `export default ${JSON.stringify(rules, null, 2)};\n`],
  ])('%s gives the same findings', async (name, text) => {
    expect(findingsOf(await check(new Folder({ [name]: save(text), 'a.ts': source })))).toEqual([
      'a.ts:1 R',
      'a.ts:2 R',
    ]);
  });
});

it('scores the ASCII of a file in a code page, and names the file, also on a warm run', async () => {
  const folder = new Folder({ ...config(), 'a.ts': Buffer.from('a;\n// TODO café\n', 'latin1') });
  const expected = { score: 1, warnings: [expect.stringMatching(/^a.ts:2: not valid UTF-8/)] };
  expect(await check(folder)).toMatchObject(expected);
  expect(await check(folder)).toMatchObject({ ...expected, stats: { scanned: 0 } });
});

it.each(['check', 'compare'])('%s refuses a git before 2.38, also the second time', (command) => {
  const { root } = repository({ ...config(), 'a.ts': '// TODO\n' });
  const script = `#!/bin/sh\ncase "$*" in *' version') echo git version 2.9.5;; *) PATH='${process.env.PATH}' git "$@";; esac\n`;
  const old = new Folder({ git: script });
  chmodSync(old.path('git'), 0o755);
  const refusal = { status: 2, stderr: expect.stringContaining('needs git 2.38 or later, and this is 2.9.') };
  expect(cli(root, [command], { PATH: old.root })).toMatchObject(refusal);
  expect(cli(root, [command], { PATH: old.root })).toMatchObject(refusal);
});

describe('without git installed', () => {
  const env = { PATH: '/nowhere' };
  const create = () =>
    repository({ ...config(), 'a.ts': '// TODO\n', 'b.ts': '// TODO\n', '.gitignore': 'b.ts\n' });

  it('check scores, and says how it found the files', () => {
    const { status, stdout, stderr } = cli(create().root, ['check', '-f', 'json'], env);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { score: 1, revision: null }]);
    expect(stderr).toMatch(/^Warning: git is not installed/);
  });

  it.each(['compare', 'walk'])('%s says so', (command) => {
    expect(cli(create().root, [command], env)).toMatchObject({
      status: 2,
      output: 'git is not installed, or not on the PATH. It is needed to read other revisions.\n',
    });
  });
});

it.each(['compare', 'walk'])('%s says that it needs a repository', (command) => {
  const folder = new Folder({ ...config(), 'a.ts': '' });
  expect(cli(folder.root, [command])).toMatchObject({
    status: 2,
    output: `${command} needs git history, and ${folder.root} is not in a git repository.\n`,
  });
});

it.each([
  ['grows', "writeFileSync(file, '// TODO\\n// TODO\\n')", 3],
  ['goes', 'rmSync(file)', 1],
])('a cold run scores a file as it is if it %s after git has listed it', async (_, action, score) => {
  // The config of a subfolder loads after the listing.
  const edit = `const file = __dirname + '/a.ts'; if (require('worker_threads').isMainThread) require('fs').${action}; module.exports = {};`;
  const folder = repository({ ...config(), 'b.ts': '// TODO\n', 'lib/a.ts': '// TODO\n' });
  expect(
    (await check(folder.write({ 'lib/debt.config.cjs': edit.replaceAll('TODO', "TO' + 'DO") }))).score,
  ).toBe(score);
});
