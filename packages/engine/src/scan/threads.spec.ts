import { availableParallelism } from 'node:os';
import { Folder, check, cli, matchRule, moduleConfig } from '@nx-debt/testing';

it('shows all that a rule printed before it hung', () => {
  const rule = matchRule(
    'R',
    "() => { console.log('one'); console.error('two'); process.stdout.write('3\\n'); for (;;); }",
  );
  const folder = new Folder({ ...moduleConfig(rule, 'limits: { ruleTimeoutMs: 200 },'), 'a.ts': '' });
  expect(cli(folder.root, ['check'])).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/^one\ntwo\n3\nRule R failed on a\.ts/),
  });
});

it("gives a rule's programs the folder and the variables that it sets", async () => {
  const source = `() => { process.chdir('sub'); process.env.COUNT = '4';
    return Number(require('node:child_process').execSync('echo $COUNT$(cat digit)')); }`;
  const folder = new Folder({
    'debt.config.cjs': `module.exports = { include: '*.ts', fileRules: [${matchRule('R', source, 'cache: false,')}] };`,
    'a.ts': '',
    'sub/digit': '2',
  });
  expect((await check(folder)).score).toBe(42);
});

describe('on many files', () => {
  const folder = () =>
    new Folder(Object.fromEntries(Array.from({ length: 1500 }, (_, it) => [`${it}.ts`, 'f(1);'])));
  const CALL = "{ id: 'CALL', title: 'Call', debtScore: 1, pattern: 'f($A)' }";
  const once = matchRule(
    'THREAD',
    "() => { if (!globalThis.isSeen) console.log('thread'); globalThis.isSeen = true; return 0; }",
  );

  it.each([
    ['one thread runs text rules', once, 1, 0],
    ['more threads parse', `${CALL}, ${once}`, Math.min(availableParallelism(), 2), 1500],
    [
      'one thread runs rules that change its folder',
      `${CALL}, ${once}, ${matchRule('CD', "() => (process.chdir('.'), 0)")}`,
      1,
      1500,
    ],
  ])('%s', (_, rules, threads, score) => {
    const { stdout, stderr } = cli(folder().write(moduleConfig(rules)).root, ['check', '--format', 'json']);
    expect(stderr.match(/^thread$/gm)).toHaveLength(threads);
    expect(JSON.parse(stdout).score).toBe(score);
  });
});
