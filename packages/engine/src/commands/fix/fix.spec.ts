import { chmodSync, readdirSync, statSync } from 'node:fs';
import {
  Folder,
  check,
  cli,
  coded,
  compare,
  library,
  repository,
  rule,
  toolConfig,
  withPackages,
} from '@nx-debt/testing';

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
  expect(counted.rules).toMatchObject([{ count: 2, fixable: 1 }]);
  expect(cli(folder.root, ['check', '--rule', 'NIL']).stdout).toMatch(
    /How to fix NIL: Compare with null.\n\n`nx-debt fix` can fix 1 finding/,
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
  expect((await check(folder, { rule: 'NIL' })).rules[0].fixable).toBeUndefined();
});

it('fixes only what a branch added, as its failed gate suggests', async () => {
  const folder = repository({ ...config(NIL), 'a/a.ts': 'isNil(old);\n', 'a/b.ts': 'isNil(old);\n' });
  folder.write({ 'a/a.ts': 'isNil(fresh);\nisNil(old);\n' });
  expect(cli(folder.root, ['compare']).stdout).toContain(
    '`nx-debt fix --added` can fix 1 of 1 added finding.',
  );
  expect(places((await fix(folder, { added: true })).fixed)).toEqual(['a/a.ts:1']);
  expect(folder.read('a/a.ts')).toBe('fresh == null;\nisNil(old);\n');
  folder.write({ 'a/a.ts': 'isNil(...fresh);\nisNil(old);\n' });
  expect(cli(folder.root, ['compare'])).toMatchObject({
    status: 1,
    stdout: expect.not.stringContaining('--added'),
  });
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

it("applies ESLint's fixes of the chosen codes, also those that overlap", async () => {
  const folder = withPackages({
    ...toolConfig('eslint', {}, { include: 'a/**' }),
    'eslint.config.mjs': "export default [{ rules: { curly: 2, 'no-var': 2, 'no-eval': 2 } }];",
    'a/a.js': '\ufeff// é\r\nexport var v = 1;\r\nif (v) if (v) eval(v);\r\n',
  });
  expect(await check(folder, { code: 'curly' })).toMatchObject({
    score: 2,
    rules: [{ count: 2, fixable: 2 }],
  });
  const { fixed, left } = await fix(folder, { code: ['curly', 'no-eval'] });
  expect([coded(fixed), left]).toMatchObject([
    ['a/a.js:3 curly', 'a/a.js:3 curly'],
    [{ code: 'no-eval', reason: 'Its tool offers no fix for it.' }],
  ]);
  expect(folder.read('a/a.js')).toBe('\ufeff// é\r\nexport var v = 1;\r\nif (v) {if (v) {eval(v);}}\r\n');
  expect((await compare(folder, { code: 'curly', expectPaid: true })).gate.passed).toBe(true);
});

it('applies the fixes of a SARIF report, but none after which the finding stays', async () => {
  const folder = repository({
    ...toolConfig({ command: [process.execPath, 'lint.cjs'], format: 'sarif' }, {}, { include: 'a/**' }),
    'lint.cjs': `const fs = require('fs');
      const results = fs.readdirSync('a').flatMap((name) => {
        const at = fs.readFileSync('a/' + name).indexOf('bad');
        const artifactLocation = { uri: 'a/' + name };
        const [deletedRegion, text] = {
          'bytes.py': [{ byteOffset: at, byteLength: 3 }, 'good'],
          'lines.py': [{ startLine: 2, startColumn: 1, endLine: 3, endColumn: 1 }, ''],
          'stays.py': [{ charOffset: at, charLength: 0 }, '_'],
        }[name];
        return at < 0 ? [] : { ruleId: 'B1', locations: [{ physicalLocation: { artifactLocation, region: { startLine: 2 } } }],
          fixes: [{ artifactChanges: [{ artifactLocation, replacements: [{ deletedRegion, insertedContent: { text } }] }] }] };
      });
      console.log(JSON.stringify({ runs: [{ results }] }));`,
    'a/bytes.py': '# é\r\nbad\r\n',
    'a/lines.py': 'a\nbad\nb\n',
    'a/stays.py': 'a\nbad\n',
  });
  const { fixed, left } = await fix(folder);
  expect(['bytes', 'lines', 'stays'].map((name) => folder.read(`a/${name}.py`))).toEqual([
    '# é\r\ngood\r\n',
    'a\nb\n',
    'a\nbad\n',
  ]);
  expect([places(fixed), left]).toMatchObject([
    ['a/bytes.py:2', 'a/lines.py:2'],
    [{ path: 'a/stays.py', reason: expect.stringContaining('still reports it') }],
  ]);
});
