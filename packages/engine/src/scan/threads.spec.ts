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

describe('on 8 MB of code', () => {
  const code = `f(1); /* ${'-'.repeat(40_000)} */`;
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, it) => [`${it}.ts`, code]));
  const call = (name) => `{ id: 'CALL', title: 'Call', debtScore: 1, pattern: '${name}($A)' }`;
  const greet =
    "() => { if (!globalThis.isSeen) console.log('thread'); globalThis.isSeen = true; return 0; }";
  const move = matchRule('MOVE', "() => (process.chdir('.'), 0)");

  it.each([
    ['one thread runs rules that parse none of it', call('absent'), 1, 0],
    ['more threads parse it all', call('f'), Math.min(availableParallelism(), 2), 200],
    ['one thread runs rules that change its folder', `${call('f')}, ${move}`, 1, 200],
  ])('%s', (_, rules, threads, score) => {
    const folder = new Folder({ ...files, ...moduleConfig(`${rules}, ${matchRule('THREAD', greet)}`) });
    const { stdout, stderr } = cli(folder.root, ['check', '--format', 'json']);
    expect(stderr.match(/^thread$/gm)).toHaveLength(threads);
    expect(JSON.parse(stdout).score).toBe(score);
  });
});
