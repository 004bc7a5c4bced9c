import { readdirSync } from 'node:fs';
import {
  Folder,
  built,
  check,
  cli,
  coded,
  codedIn,
  compare,
  repository,
  rule,
  start,
  toolConfig,
} from '@nx-debt/testing';
import { eventually, stillRunning } from '../../../../../tools/testing/eventually';

/** Reports each line of the .txt files that starts with `bad`, and notes each of its runs. */
const linter = (log) => `const fs = require('node:fs');
  fs.appendFileSync(${JSON.stringify(log.path('runs'))}, '.');
  for (const file of fs.readdirSync('.', { recursive: true }).filter((it) => it.endsWith('.txt')))
    fs.readFileSync(file, 'utf8').split('\\n').forEach((line, index) => {
      if (line.startsWith('bad')) console.log(file + ':' + (index + 1) + ':1: ' + line);
    });
  console.log('Done');`;
const LINT = { command: ['node', 'lint.js'], format: 'lines' };

function workspace(files = {}) {
  const log = new Folder({ runs: '' });
  const folder = repository({
    ...toolConfig(LINT),
    'lint.js': linter(log),
    'a.txt': 'ok\nbad one [A]\n',
    ...files,
  });
  return Object.assign(folder, { runs: () => log.read('runs').length });
}

const script = (code, format = 'lines', rest = {}) =>
  repository({
    ...toolConfig({ command: ['node', 'tool.js'], format }, {}, rest),
    'tool.js': code,
    'a.txt': 'a\nb\n',
  });
const sarif = (results, rest = {}) =>
  `console.log(JSON.stringify(${JSON.stringify({ runs: [{ results, ...rest }] })}))`;
const at = (uri, startLine = 1, rest = {}) => ({
  ruleId: 'R',
  message: { text: 'm' },
  locations: [{ physicalLocation: { artifactLocation: { uri }, region: { startLine } } }],
  ...rest,
});

it('starts no tool while nothing changes, and checks a base once', async () => {
  const folder = workspace();
  await check(folder);
  await check(folder);
  expect(folder.runs()).toBe(1);
  folder.git('checkout', '-qb', 'topic');
  for (const push of [1, 2]) {
    folder.write({ 'b.txt': 'bad more [B]\n'.repeat(push) }).git('add', '-N', '.');
    expect((await compare(folder)).delta).toBe(push);
    folder.commit();
    expect((await compare(folder)).delta).toBe(push);
    expect(folder.runs()).toBe(1 + push);
  }
});

it.each([
  ['its script', (folder) => folder.write({ 'lint.js': folder.read('lint.js').replace("'bad'", "'ok'") })],
  ['an ignored file', (folder) => folder.write({ 'made/client.ts': 'b' })],
  [
    'the installed packages',
    (folder) => folder.write({ 'node_modules/.package-lock.json': { packages: { 'node_modules/a': {} } } }),
  ],
])('runs again when %s changes', async (_, change) => {
  const folder = workspace({
    '.gitignore': 'made\nnode_modules\n',
    'made/client.ts': 'a',
    'node_modules/.package-lock.json': '{}',
    'node_modules/a/index.js': '',
  });
  await check(folder);
  await check(change(folder));
  expect(folder.runs()).toBe(2);
});

it.each([
  [undefined, 'WORD', 2],
  [undefined, 'GITHUB_RUN_ID', 1],
  [['WORD'], 'WORD', 2],
  [['WORD'], 'OTHER', 1],
])('with env %j, a new value of %s makes %i runs', (env, name, runs) => {
  const folder = workspace(toolConfig({ ...LINT, env }));
  for (const value of ['a', 'b']) expect(cli(folder.root, ['check'], { [name]: value }).status).toBe(0);
  expect(folder.runs()).toBe(runs);
});

it('runs a cached base again before it blames an untouched line, and only once', async () => {
  const word = new Folder({ word: 'bad' });
  const folder = workspace();
  const script = folder
    .read('lint.js')
    .replace("'bad'", `fs.readFileSync(${JSON.stringify(word.path('word'))}, 'utf8')`);
  folder.write({ 'lint.js': script }).commit();
  await check(folder);
  word.write({ word: 'ok' });
  folder.write({ 'b.txt': 'fine\n' });
  for (const result of [await compare(folder), await compare(folder)])
    expect([result.added, result.fixed]).toEqual([[], []]);
  expect(folder.runs()).toBe(3);
});

it('gives rules with the same tool one run, each its own files and codes', async () => {
  const toolRules = [
    rule('A', { tool: LINT, codes: 'A' }),
    rule('REST', { tool: LINT, codes: '!A', exclude: 'old/**', debtScore: 10 }),
  ];
  const folder = workspace({
    'debt.config.json': { toolRules },
    'b.txt': 'bad [B]\n',
    'old/c.txt': 'bad [B]\n',
  });
  expect([(await check(folder)).score, folder.runs()]).toEqual([11, 1]);
});

it('pairs a finding only with the same code', async () => {
  const { added, fixed } = await compare(workspace().write({ 'a.txt': 'ok\nbad one [B]\n' }));
  expect([coded(added), coded(fixed)]).toEqual([['a.txt:2 B'], ['a.txt:2 A']]);
});

it('judges what is staged, not the work tree', async () => {
  const folder = workspace().write({ 'b.txt': 'bad staged [B]\n' });
  folder.git('add', 'b.txt');
  folder.write({ 'b.txt': 'ok\n', 'c.txt': 'bad unstaged [C]\n' });
  expect(coded((await compare(folder, { staged: true })).added)).toEqual(['b.txt:1 B']);
});

it('runs in the folder of the config that names it', async () => {
  const folder = repository({
    'debt.config.json': { include: '**/*.txt' },
    'lib/debt.config.mjs': `export default { toolRules: [{ id: 'T', title: 't', debtScore: 1, tool: {
      command: ['node', '-p', '"a.txt"'], format: (text) => [{ path: text.trim(), code: 7 }] } }] };`,
    'a.txt': '',
    'lib/a.txt': '',
  });
  expect(codedIn(await check(folder))).toEqual(['lib/a.txt 7']);
});

it('leaves out paths outside the workspace, and reads those from a scanned folder', async () => {
  const outside = new Folder({ 'x.txt': '' });
  const results = [
    at(outside.path('x.txt')),
    at('../gone.txt'),
    at('deep.txt'),
    at('a.txt', 2),
    at('a.txt', 1, { kind: 'pass' }),
  ];
  const folder = repository({
    ...toolConfig({ command: ['node', 'tool.js', 'src'], format: 'sarif' }),
    'tool.js': sarif(results),
    'a.txt': 'a\nb\n',
    'src/deep.txt': '',
  });
  expect(codedIn(await check(folder))).toEqual(['a.txt:2 R', 'src/deep.txt:1 R']);
});

it("keeps a tool's output from acting on the terminal", () => {
  const { stdout } = cli(
    script(sarif([at('a.txt', 1, { ruleId: 'R\x1b[2J', message: { text: 'x\x1b]0;y\x07' } })]), 'sarif').root,
    ['check'],
  );
  expect(stdout).toContain('a.txt');
  expect(stdout).not.toContain('\x1b');
  expect(cli(script("console.error('\\x1b[2Jbad'); process.exit(1)").root, ['check']).stderr).not.toContain(
    '\x1b',
  );
});

it.each([
  [
    'prints no report',
    "console.log('hello')",
    'sarif',
    /it printed no SARIF report\. It printed:\n {2}hello/,
  ],
  ['prints half a report', 'console.log(\'{"runs":[{"results":[\')', 'sarif', /no SARIF report/],
  [
    'says that it failed',
    sarif([], { invocations: [{ executionSuccessful: false }] }),
    'sarif',
    /did not finish/,
  ],
  [
    'fails without a finding',
    "console.error('bad config'); process.exit(1)",
    'lines',
    /exited with 1, and reported no finding.*\n {2}bad config/,
  ],
  ['crashes after a finding', "console.log('a.txt:1: m'); null.field", 'lines', /it crashed.*TypeError/s],
  [
    'is killed',
    "console.log('a.txt:1: m'); process.kill(process.pid, 'SIGKILL')",
    'lines',
    /killed by SIGKILL/,
  ],
  ['prints on stderr', "console.error('a.txt:1: m')", 'lines', /on stderr/],
  [
    'names no file that exists',
    "console.log('b.txt:1: m')",
    'lines',
    /1 finding in no file that exists, such as "b.txt"/,
  ],
])('exits 2, also the next time, when the tool %s', (_, code, format, cause) => {
  const folder = script(code, format).write({ 'a.txt': 'a\nc\n' });
  for (const command of ['check', 'compare']) {
    const { status, stdout, stderr } = cli(folder.root, [command]);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^`node tool\.js` failed/)]);
    expect(stderr).toMatch(cause);
  }
});

it('exits 2 when the program is missing', () => {
  expect(
    cli(repository(toolConfig({ command: ['no-such-linter', 'a b'], format: 'lines' })).root, ['check']),
  ).toMatchObject({
    status: 2,
    output: expect.stringMatching(/^`no-such-linter "a b"` failed: there is no program no-such-linter/),
  });
});

describe('a tool that hangs, with a child of its own', () => {
  function hanging(limits) {
    const [temporary, signals] = [new Folder(), new Folder()];
    const code = `const child = require('child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 99)']);
      require('fs').writeFileSync(${JSON.stringify(signals.path('pids'))}, process.pid + ',' + child.pid);`;
    const folder = script(code, 'lines', { limits }).write({ 'a.txt': '' });
    const running = start(process.execPath, [built('nx-debt.js'), 'compare'], folder.root, {
      TMPDIR: temporary.root,
    });
    const pids = () => signals.read('pids').split(',');
    return {
      ...running,
      started: () => eventually(() => expect(pids()).toHaveLength(2)),
      leftNothing: () =>
        eventually(() => expect([...stillRunning(pids()), ...readdirSync(temporary.root)]).toEqual([])),
    };
  }

  it('is stopped at the limit', async () => {
    const { ended, leftNothing } = hanging({ toolTimeoutMs: 4000 });
    expect(await ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/did not finish in 4000 ms.*toolTimeoutMs/),
    });
    await leftNothing();
  });

  it.each(['SIGINT', 'SIGKILL'])('leaves no process and no tree after %s', async (signal) => {
    const { child, started, leftNothing } = hanging({});
    await started();
    process.kill(-child.pid, signal);
    await leftNothing();
  });
});

it("takes a script's helpers from today, and the data that it judges from each revision", async () => {
  const folder = repository({
    ...toolConfig({ command: ['node', 'scripts/check.js'], format: 'lines' }),
    'scripts/check.js': `require('../words.json').forEach((word, index) => {
      if (require('./banned').includes(word)) console.log('words.json:' + (index + 2) + ': ' + word); })`,
    'scripts/banned.js': "module.exports = ['x'];",
    'words.json': ['a', 'b'],
  });
  folder.write({ 'scripts/banned.js': "module.exports = ['x', 'a'];", 'words.json': ['a', 'b', 'x'] });
  expect((await compare(folder)).added).toMatchObject([{ line: 4, message: 'x' }]);
});

it('passes the change that adds a package script and a rule that runs it', async () => {
  const folder = repository({ 'package.json': { name: 'a' }, 'a.txt': 'old\n' }).write({
    ...toolConfig({ command: ['npm', 'run', '-s', 'words'], format: 'lines' }),
    'package.json': { name: 'a', scripts: { words: 'node words.js' } },
    'words.js': "console.log('a.txt:1: old')",
  });
  expect([(await check(folder)).score, (await compare(folder)).added]).toEqual([1, []]);
});

it('reads grep, which exits with 1 when it finds nothing', async () => {
  const folder = repository({
    ...toolConfig({ command: ['git', 'grep', '-n', 'old', '--', '*.txt'], format: 'lines' }),
    'a.txt': 'old\n',
  });
  expect((await compare(folder.write({ 'a.txt': 'new\n' }))).delta).toBe(-1);
});

it('stops a program that prints without end', () =>
  expect(
    check(repository({ ...toolConfig({ command: ['yes'], format: 'lines' }), 'a.txt': '' })),
  ).rejects.toThrow(/printed more than 200 MB. It printed:\n {2}y\n/));
