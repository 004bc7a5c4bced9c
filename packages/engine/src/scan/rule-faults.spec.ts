import { cli, matchRule, moduleConfig, repository } from '@nx-debt/testing';

const LIMITS = 'limits: { ruleTimeoutMs: 500 },';
const FINE = matchRule('FINE', "({ countAll }) => countAll('a')");
const TIMEOUT = /it did not finish in 500 ms/;

/** The rule misbehaves on bad.ts alone. */
function workspace(body, { isAsync = false, limits = LIMITS } = {}) {
  const source = `${isAsync ? 'async ' : ''}({ file, content }) => { if (file !== 'bad.ts') return 0; ${body} }`;
  const folder = repository({
    ...moduleConfig(`${FINE}, ${matchRule('BAD', source)}`, limits),
    'a.ts': 'a',
    'z.ts': 'a',
  });
  folder.write({ 'bad.ts': `${'a'.repeat(60)}!` }).commit();
  return folder;
}

function expectBlame({ status, stdout, stderr }, cause) {
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^Rule BAD failed on bad\.ts: .*\n$/);
  expect(stderr).toMatch(cause);
}

it.each([
  ['throws', "throw new Error('no luck');", /no luck/],
  ['throws what is no error', 'throw null;', /null/],
  ['returns a string', "return 'many';", /many|string/],
  ['returns NaN', 'return NaN;', /NaN/],
  ['recurses without end', 'const deeper = () => deeper() + 1; return deeper();', /call stack/],
  ['loops', 'for (;;);', TIMEOUT],
  ['backtracks', 'return /^(a+)+$/.test(content);', TIMEOUT],
  ['exits the process', 'process.exit(0);', /ended the process, with exit code 0/],
])('names the rule and the file when a rule %s', (_, body, cause) => {
  expectBlame(cli(workspace(body).root, ['check']), cause);
});

it.each([
  ['rejects', "throw new Error('no luck');", /no luck/],
  ['never settles', 'await new Promise(() => {});', TIMEOUT],
  ['throws from a timer', "await new Promise(() => setTimeout(() => { throw new Error('late'); }));", /late/],
])('names the rule and the file when an asynchronous rule %s', (_, body, cause) => {
  expectBlame(cli(workspace(body, { isAsync: true }).root, ['check']), cause);
});

it('names the rule and the file when a rule exhausts its memory', () => {
  const folder = workspace('const kept = []; for (;;) kept.push(new Array(1e6).fill(1.5));', {
    limits: 'limits: { ruleTimeoutMs: 120000 },',
  });
  expectBlame(cli(folder.root, ['check']), /ran out of memory/);
});

it.each([
  ['compare', '--revision', 'HEAD~1'],
  ['walk', '--by', 'commit'],
])('stops a looping rule in %s too', (...args) => {
  expectBlame(cli(workspace('for (;;);').root, args), TIMEOUT);
});

it('stops a declared regex that backtracks', () => {
  const folder = repository({
    ...moduleConfig("{ id: 'BAD', title: 'Bad', debtScore: 1, regex: /^(a+)+$/ }", LIMITS),
    'bad.ts': `${'a'.repeat(60)}!`,
  });
  expectBlame(cli(folder.root, ['check']), TIMEOUT);
});

it('fails again on the next run, instead of caching a lower score', () => {
  const folder = workspace("throw new Error('no luck');");
  cli(folder.root, ['check']);
  expectBlame(cli(folder.root, ['check']), /no luck/);
});

it.each([
  ['exits', 'process.exit(0);'],
  ['waits for ever', 'await new Promise(() => {});'],
])('gives no verdict when the config itself %s', (_, source) => {
  const folder = repository({ 'debt.config.mjs': `${source} export default {};` });
  expect(cli(folder.root, ['check'])).toMatchObject({
    status: 2,
    output: 'The config ended the process before there was a result.\n',
  });
});

it('names a pattern that runs away, not another that reads the same tree', () => {
  const within = (has) => ({ kind: 'array', has: { ...has, stopBy: 'end' } });
  const runaway = within(within(within(within(within({ kind: 'number' })))));
  const fileRules = Object.entries({
    FINE: { kind: 'array' },
    ALSO_FINE: { kind: 'string' },
    BAD: runaway,
  }).map(([id, pattern]) => ({ id, title: id, debtScore: 1, pattern }));
  const folder = repository({
    'debt.config.json': JSON.stringify({ fileRules, limits: { ruleTimeoutMs: 3000 } }),
    'bad.ts': '['.repeat(300) + ']'.repeat(300),
  });
  expectBlame(cli(folder.root, ['check']), /did not finish/);
});
