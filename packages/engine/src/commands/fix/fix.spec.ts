import { chmodSync, readdirSync, statSync } from 'node:fs';
import { Folder, check, cli, compare, library, repository, rule } from '@nx-debt/testing';

const fix = ({ root }, options = {}) => library().fix({ cwd: root, ...options });
const NIL = rule('NIL', { pattern: 'isNil($A)', fix: '$A == null', howTo: 'Compare with null.' });
const config = (...fileRules) => ({
  'debt.config.json': { include: '*/**', gate: { failOn: 'new' }, fileRules },
});
const places = (findings) => findings.map(({ path, line }) => `${path}:${line}`);

it('fixes what it can, keeps the mode, says why it leaves the rest, and then has nothing to do', async () => {
  const folder = repository({
    ...config(NIL),
    'a/a.ts': 'isNil(...b);\r\nx = !isNil(a);\r\n',
    'b/b.ts': 'b();',
  });
  chmodSync(folder.path('a/a.ts'), 0o750);
  const { mode } = statSync(folder.path('a/a.ts'));
  const counted = await check(folder);
  expect(counted.rules).toMatchObject([{ count: 2, fixable: 2 }]);
  expect(cli(folder.root, ['check', '--rule', 'NIL']).stdout).toMatch(
    /How to fix NIL: Compare with null.\n\n`nx-debt fix` has a fix for 2 findings/,
  );

  const { status, stdout } = cli(folder.root, ['fix']);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/Fixed 1 finding in 1 file[^]*any number of values[^]*a\/a.ts:1/),
  ]);
  expect(folder.read('a/a.ts')).toBe('isNil(...b);\r\nx = !(a == null);\r\n');
  expect(statSync(folder.path('a/a.ts')).mode).toBe(mode);
  expect(readdirSync(folder.path('.debt')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  expect(await fix(folder)).toMatchObject({
    kind: 'fix',
    fixed: [],
    files: [],
    left: [{ rule: 'NIL', line: 1 }],
  });
});

it('prints a diff that git applies, and keeps to the filters and the limit', async () => {
  const files = { 'a/1.ts': '\ufeffisNil(a)\r\n', 'a/2.ts': 'isNil(a)', 'b/3.ts': 'isNil(a);\n' };
  const folder = repository({ ...config(NIL), ...files, CODEOWNERS: 'b/ @b\n' });
  const { stdout } = cli(folder.root, ['fix', '--dry-run', 'a']);
  expect(folder.git('status', '--porcelain')).toBe('');
  folder.write({ patch: stdout }).git('apply', 'patch');
  expect([folder.read('a/1.ts'), folder.read('a/2.ts')]).toEqual(['\ufeffa == null\r\n', 'a == null']);
  folder.write(files);
  expect((await fix(folder, { owner: '@b', dryRun: true })).files).toEqual(['b/3.ts']);
  const { files: written, left } = await fix(folder, { limit: 2 });
  expect([written, left]).toMatchObject([
    ['a/1.ts', 'a/2.ts'],
    [{ reason: 'Its file is beyond --limit 2.' }],
  ]);
  expect(folder.read('b/3.ts')).toBe(files['b/3.ts']);
});

it('lets no rule gain a finding, also one that was not chosen', async () => {
  const folder = repository({ ...config(NIL, rule('LOOSE', { text: ' == ' })), 'a/a.ts': 'isNil(a);' });
  expect((await fix(folder, { rule: 'NIL' })).left).toMatchObject([
    { reason: 'The fix would add a finding of LOOSE.' },
  ]);
});

it('fixes only what a branch added, as its failed gate suggests', async () => {
  const folder = repository({ ...config(NIL), 'a/a.ts': 'isNil(old);\n', 'a/b.ts': 'isNil(old);\n' });
  folder.write({ 'a/a.ts': 'isNil(fresh);\nisNil(old);\n' });
  expect(cli(folder.root, ['compare']).stdout).toContain(
    '`nx-debt fix --added` has a fix for 1 of 1 added finding.',
  );
  expect(places((await fix(folder, { added: true })).fixed)).toEqual(['a/a.ts:1']);
  expect(folder.read('a/a.ts')).toBe('fresh == null;\nisNil(old);\n');
});

it("writes no file that changed meanwhile, and none at all if a fix's function fails", async () => {
  const folder = repository({
    'debt.config.cjs': `module.exports = { include: 'a/**', fileRules: [{ id: 'R', title: 'R', debtScore: 1, pattern: 'old($A)',
      fix({ A }) {
        if (A === 'bad') throw new Error('No.');
        if (A === 'edit') require('fs').writeFileSync(__dirname + '/a/a.ts', 'mine();');
        return 'next($A)';
      } }] };`,
    'a/a.ts': 'old(a);',
    'a/b.ts': 'old(bad);',
  });
  await expect(fix(folder)).rejects.toThrow('The fix of rule R failed on a/b.ts: No.');
  expect([folder.read('a/a.ts'), (await check(folder)).score]).toEqual(['old(a);', 2]);
  expect(cli(folder.root, ['check', '-f', 'tasks']).stdout).toContain('leaves it: The fix of rule R failed');
  const { files, left } = await fix(folder.write({ 'a/b.ts': 'old(edit);' }));
  expect([files, left]).toMatchObject([
    ['a/b.ts'],
    [{ reason: 'The file changed while it was being fixed.' }],
  ]);
  expect(folder.read('a/a.ts')).toBe('mine();');
});

it('tests the examples of a fix', () => {
  const examples = {
    fix: [
      ['isNil(a)', 'a == null'],
      ['!isNil(a)', 'a != null'],
    ],
  };
  const { status, stdout } = cli(new Folder(config({ ...NIL, examples })).root, ['test']);
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/1 of 2 examples failed[^]*- a != null\n +\+ !\(a == null\)/),
  ]);
});

it('hands out tasks, whose command passes only once the findings are gone', async () => {
  const files = Object.fromEntries(Array.from({ length: 11 }, (_, at) => [`a/${at + 10}.ts`, 'isNil(a);\n']));
  const folder = repository({
    ...config(NIL),
    ...files,
    'b/[id].ts': 'isNil(b);\nisNil(c);\n',
    CODEOWNERS: 'a/ @a\nb/ @b\n',
  });
  const { stdout } = cli(folder.root, ['check', '-f', 'tasks']);
  expect(stdout.match(/^\d+ findings? in \d+ files?/gm)).toEqual([
    '10 findings in 10 files',
    '2 findings in 1 file',
    '1 finding in 1 file',
  ]);
  expect(stdout).toContain('- `b/[id].ts:2` `isNil(c);`');
  expect(stdout).toContain("npx nx-debt compare --expect-paid --rule NIL 'b/[id].ts'");

  const verdict = async (text) =>
    (
      await compare(folder.write({ 'b/[id].ts': text }), {
        expectPaid: true,
        rule: 'NIL',
        paths: ['b/[id].ts'],
      })
    ).gate.reasons;
  expect(await verdict('isNil(c);\n')).toEqual(['Not paid: 1 finding left, in b/[id].ts.']);
  expect(await verdict('// debt-ignore-next-line NIL -- later\nisNil(c);\n')).toEqual([
    'Not paid: the change hides 1 finding, in b/[id].ts.',
  ]);
  expect(await verdict('c == null;\n')).toEqual([]);
  folder.git('checkout', '.');
  folder.move('b/[id].ts', 'b/moved.ts');
  expect(cli(folder.root, ['compare', '--expect-paid', '--rule', 'NIL', 'b/[id].ts']).status).toBe(1);
});

it('says in a task why it leaves a finding, and quotes the code as it is written', () => {
  const folder = repository({ ...config(NIL), 'a/a.ts': 'a || isNil(...b);\nisNil(c);\n' });
  const { stdout } = cli(folder.path('a'), ['check', '-f', 'tasks']);
  expect(stdout).toContain('This command fixes 1 of them:');
  expect(stdout).toMatch(
    /`a \|\| isNil\(...b\);`\n {2}- `fix` leaves it: .*\n- `a\/a.ts:2` `isNil\(c\);`\n\n/,
  );
});

it('calls no fix in a check', async () => {
  const folder = repository({
    'debt.config.cjs': `module.exports = { include: 'a/**', fileRules: [{ id: 'R', title: 'R', debtScore: 1,
      text: 'old', fix: () => process.exit(1) }] };`,
    'a/a.ts': 'old(a);',
  });
  expect((await check(folder)).rules).toMatchObject([{ count: 1, fixable: 1 }]);
});

it('holds all the fixes of a file to one limit of time', async () => {
  const folder = repository({
    'debt.config.cjs': `module.exports = { include: 'a/**', limits: { ruleTimeoutMs: 500 },
      fileRules: [{ id: 'R', title: 'R', debtScore: 1, text: 'old',
        fix: () => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20), 'next') }] };`,
    'a/a.ts': 'old(a);\n'.repeat(1000),
  });
  await expect(fix(folder)).rejects.toThrow('Rule R failed on a/a.ts: it did not finish in 500 ms.');
});

it('prints the hunks that git prints', async () => {
  const lines = Array.from({ length: 40 }, (_, at) =>
    [0, 1, 8, 16, 39].includes(at) ? `isNil(a${at});` : `b${at}();`,
  );
  const folder = repository({ ...config({ ...NIL, fix: 'nil(\n$A)' }), 'a/a.ts': lines.join('\n') });
  const { diff } = await fix(folder, { dryRun: true });
  await fix(folder);
  const gits = folder
    .git('diff')
    .replace(/^[^]*?(?=^--- )/m, '')
    .replace(/(?<= @@).+/g, '');
  expect(diff?.trim()).toBe(gits.trim());
});

it.each([
  [
    'Ctrl-C',
    "rename(from, to), process.kill(process.pid, 'SIGINT')",
    /^Interrupted by SIGINT. It had written 2 files:\n {2}a\/1.ts\n {2}a\/2.ts\n$/,
    2,
  ],
  [
    'a failed write',
    'rename(from, __dirname)',
    /^Cannot write a\/2.ts: .* It had written 1 file:\n {2}a\/1.ts\n$/,
    1,
  ],
])('stops at %s, and lists what it has written', (_, atSecond, said, written) => {
  const folder = repository({
    ...config(NIL),
    ...Object.fromEntries([1, 2, 3].map((it) => [`a/${it}.ts`, 'isNil(a);'])),
    'preload.cjs': `const fs = require('node:fs'), rename = fs.renameSync;
      fs.renameSync = (from, to) => to.endsWith('2.ts') ? (${atSecond}) : rename(from, to);`,
  });
  const { status, stderr } = cli(folder.root, ['fix'], { NODE_OPTIONS: '--require ./preload.cjs' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(said)]);
  expect(folder.git('diff', '--name-only').trim().split('\n')).toHaveLength(written);
});
