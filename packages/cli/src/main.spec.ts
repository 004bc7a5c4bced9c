import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, built, cli, config, repository, run } from '@nx-debt/testing';

const CLI = built('nx-debt.js');

it.each([
  [0, ['check']],
  [0, ['--help']],
  [0, ['compare', '--fail-on', 'never']],
  [1, ['compare']],
  [1, ['compare', '--fail-on', 'new']],
  [2, ['compare', '--fail-on', 'always']],
  [2, ['check', '--nope']],
  [2, ['check', '--limit-top', 'five']],
  [2, ['check', '-f', 'xml']],
  [2, ['walk', '-f', 'sarif']],
  [2, ['check', '-c', 'missing.json']],
  [2, ['chek']],
  [2, []],
])('exits %i for %j', (expected, args) => {
  const { status, stdout, stderr } = cli(repository(config()).write({ 'a.ts': '// TODO\n' }).root, args);
  expect(status).toBe(expected);
  expect(expected === 2 ? stdout : stderr).toBe('');
  expect(stderr).not.toMatch(/^\s+at |NX_DEBT_DEBUG/m);
});

describe('a report of several megabytes', () => {
  const folder = () => new Folder({ ...config(), 'a.ts': '// TODO\n'.repeat(30_000) });
  const piped = (reader) =>
    run(
      'bash',
      ['-c', `set -o pipefail; "$@" | ${reader}`, 'bash', process.execPath, CLI, 'check', '-f', 'json'],
      folder().root,
    );

  it('arrives whole through a slow pipe', () => {
    expect(JSON.parse(piped('(sleep 2; cat)').stdout).files[0].findings).toHaveLength(30_000);
  });

  it('ends quietly at a closed pipe', () => {
    expect(piped('head -c 1')).toMatchObject({ status: 0, stdout: '{', stderr: '' });
  });
});

it('writes to --output, and says when it cannot', () => {
  const folder = new Folder({ ...config(), 'a.ts': '// TODO\n' });
  expect(cli(folder.root, ['check', '-f', 'json', '--output', 'out/report.json'])).toMatchObject({
    status: 0,
    output: '',
  });
  expect(JSON.parse(folder.read('out/report.json')).score).toBe(1);
  expect(cli(folder.root, ['check', '--output', 'a.ts/report'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^Cannot write .*a\.ts\/report: /),
  });
});

it('uses colour when forced to, unless NO_COLOR is set', () => {
  const { root } = new Folder({ ...config(), 'a.ts': '// TODO\n' });
  const hasColour = (env) => cli(root, ['check'], env).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(hasColour)).toEqual([
    false,
    true,
    false,
  ]);
});

describe('a crash', () => {
  /** A copy of the built package in which one file throws as it loads. */
  function brokenAt(name) {
    const folder = new Folder({ ...config(), 'a.ts': '// TODO\n' });
    const dist = new Folder().root;
    cpSync(built('.'), dist, { recursive: true });
    writeFileSync(join(dist, name), 'function loadChunk() { null.field; } loadChunk();');
    return (command, env) => run(process.execPath, [join(dist, command)], folder.root, env);
  }

  it.each(['nx-debt.js', 'debt-collector.js', 'codingpolicy-bin.js'])('exits 2 while %s loads', (command) => {
    const start = brokenAt('start.js');
    expect(start(command)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^[^\n]*NX_DEBT_DEBUG=1/),
    });
    expect(start(command, { NX_DEBT_DEBUG: '1' }).stderr).toMatch(/^ +at loadChunk /m);
  });

  it('has a stack with the names of the source', () => {
    const { status, stderr } = cli(new Folder().root, ['check', '-c', 'missing.json'], {
      NX_DEBT_DEBUG: '1',
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^ +at (Object\.)?findRoot /m)]);
  });
});

it('ships no bytecode and sets no V8 flags', () => {
  const names = readdirSync(built('.'));
  expect(names.filter((name) => !/\.(m?js|m?ts|txt|wasm)$/.test(name))).toEqual([]);
  const isTuned = (name) => /setFlagsFromString|cachedData\b/.test(readFileSync(built(name), 'utf8'));
  expect(names.filter(isTuned)).toEqual([]);
});

it("shows debt-collector's spellings only in that command's help", () => {
  const old = ['walk-dry-run', '--collect-from', '--report-format', 'filesOnly', 'noMatchRules'];
  const shownBy = (program: string) => {
    const help = [[], ['check']].map((args) => run('node', [program, ...args, '--help'], built('.')).stdout);
    return old.filter((it) => help.join('').includes(it));
  };
  expect([shownBy(CLI), shownBy(built('debt-collector.js'))]).toEqual([[], old]);
});

it.each([
  ['walk-dry-run', 'Use `nx-debt walk`'],
  ['check --collect-from a.*', 'Name the files or folders'],
  ['compare --report-format=json', 'Use --format,'],
  ['check -f filesOnly', 'Use --format json'],
])("refuses debt-collector's spelling in `%s`, and names its own", (args, advice) => {
  const stderr = expect.stringContaining(advice);
  expect(cli(new Folder().root, args.split(' '))).toMatchObject({ status: 2, stderr });
});

it.each([
  [[CLI, '--help'], 2],
  [['-e', `require(${JSON.stringify(built('index.js'))}).check()`], 1],
])('names the Node that it needs on an older one: %j', (args, status) => {
  const folder = new Folder({
    'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '20.18.3' });",
  });
  expect(run('node', ['-r', './old.cjs', ...args], folder.root)).toMatchObject({
    status,
    stderr: expect.stringContaining('needs Node 20.19 or later, and this is 20.18.3.'),
  });
});
