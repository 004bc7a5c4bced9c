import { check, coded, compare, library, repository, rule, toolConfig, withPackages } from '@nx-debt/testing';

const fix = ({ root }, options = {}) => library().fix({ cwd: root, ...options });
const linted = (rules, files, config: object = toolConfig('eslint', {}, { include: 'a/**' })) =>
  withPackages({
    ...config,
    'eslint.config.mjs': `export default [{ rules: ${JSON.stringify(rules)} }];`,
    ...files,
  });

it("applies ESLint's fixes of the chosen codes, also those that overlap", async () => {
  const text = '\ufeff// é\r\nexport var v = 1;\r\nif (v) if (v) eval(v);\r\n';
  const folder = linted({ curly: 2, 'no-var': 2, 'no-eval': 2 }, { 'a/a.js': text });
  expect((await check(folder)).rules).toMatchObject([{ count: 4, fixable: 2 }]);
  const code = ['curly', 'no-eval'];
  expect((await fix(folder, { code, dryRun: true })).diff).toContain('+if (v) {if (v) {eval(v);}}\r\n');
  expect(folder.read('a/a.js')).toBe(text);
  const { fixed, left } = await fix(folder, { code });
  expect([coded(fixed), left]).toMatchObject([
    ['a/a.js:3 curly', 'a/a.js:3 curly'],
    [{ code: 'no-eval', column: 17, reason: 'ESLint offers no fix for it.' }],
  ]);
  expect(folder.read('a/a.js')).toBe('\ufeff// é\r\nexport var v = 1;\r\nif (v) {if (v) {eval(v);}}\r\n');
  expect((await compare(folder, { code: 'curly', expectPaid: true })).gate.passed).toBe(true);
});

it('keeps to the level of the chosen rule and to ignore comments, in every pass', async () => {
  const tool = { name: 'eslint', args: ['--concurrency', '2'] };
  const toolRules = [rule('WARN', { tool, level: 'warning' }), rule('ERROR', { tool, level: 'error' })];
  const ignore = '// debt-ignore-next-line WARN -- kept\n';
  const folder = linted(
    { 'no-var': 1, 'prefer-const': 1, semi: 2 },
    { 'a/a.js': `var a = 1\n${ignore}var b = 2\n`, 'a/b.js': 'var c = 1\n' },
    { 'debt.config.json': { include: 'a/**', toolRules } },
  );
  expect(coded((await fix(folder, { rule: 'WARN', limit: 1 })).fixed)).toEqual(['a/a.js:1 no-var']);
  expect([folder.read('a/a.js'), folder.read('a/b.js')]).toEqual([
    `const a = 1\n${ignore}var b = 2\n`,
    'var c = 1\n',
  ]);
});

it("fixes only the added findings, after the file rules' fixes have moved the lines", async () => {
  const fileRules = [rule('OLD', { text: 'old()', fix: 'one();\ntwo()' })];
  const folder = linted(
    { 'no-var': 2, 'prefer-const': 2, 'no-eval': 2, 'one-var': [2, 'never'] },
    { 'a/a.js': 'first();\nvar kept = 1;\n' },
    toolConfig('eslint', {}, { include: 'a/**', fileRules }),
  ).write({ 'a/a.js': 'old();\nfirst();\nvar a = 1, b = 2;\nvar kept = 1;\neval(a);\n' });
  const { fixed, left } = await fix(folder, { added: true });
  expect(folder.read('a/a.js')).toBe(
    'one();\ntwo();\nfirst();\nconst a = 1; const b = 2;\nvar kept = 1;\neval(a);\n',
  );
  expect([coded(fixed), coded(left)]).toEqual([
    ['a/a.js:1 undefined', 'a/a.js:3 no-var', 'a/a.js:3 one-var'],
    ['a/a.js:6 no-eval'],
  ]);
});

it('gives typed rules the text of each pass', async () => {
  const folder = withPackages({
    ...toolConfig('eslint', {}, { include: 'a/**' }),
    'tsconfig.json': { compilerOptions: { strict: true, lib: ['es5'], types: [] }, include: ['a'] },
    'eslint.config.mjs': `import ts from 'typescript-eslint';
      export default [ts.configs.base, { files: ['a/*.ts'], languageOptions: { parserOptions: { project: true } },
        rules: { '@typescript-eslint/no-unnecessary-type-assertion': 2, 'no-var': 2 } }];`,
    'a/a.ts': "import { b } from './b';\nvar a = b!;\nexport default a;\n",
    'a/b.ts': 'export const b = 1;\n',
  });
  expect((await fix(folder)).left).toEqual([]);
  expect(folder.read('a/a.ts')).toContain('let a = b;');
});

it('leaves a file that the fixes break or that is not UTF-8, and a finding that stays', async () => {
  const files = {
    'a/breaks.js': 'breaks;\n',
    'a/latin.js': Buffer.from('stays; // é\n', 'latin1'),
    'a/stays.js': 'stays;\n',
  };
  const folder = withPackages({
    ...toolConfig('eslint', {}, { include: 'a/**' }),
    'eslint.config.mjs': `const create = (context) => ({ Identifier: (node) => context.report({ node, message: 'No.',
        fix: (fixer) => fixer.replaceText(node, node.name === 'breaks' ? '(' : node.name) }) });
      export default [{ plugins: { own: { rules: { bad: { meta: { fixable: 'code' }, create } } } }, rules: { 'own/bad': 2 } }];`,
    ...files,
  });
  const { fixed, left } = await fix(folder);
  expect([fixed, folder.git('status', '--porcelain')]).toEqual([[], '']);
  expect(left.map(({ reason }) => reason).join('\n')).toMatch(/cannot parse.*\n.*UTF-8.*\n.*still reports/);
});

it('leaves the findings of a SARIF report, and names the tool', async () => {
  const artifactLocation = { uri: 'a/a.py' };
  const region = { startLine: 1, startColumn: 1, endColumn: 4 };
  const result = {
    ruleId: 'B1',
    locations: [{ physicalLocation: { artifactLocation, region } }],
    fixes: [{ artifactChanges: [{ artifactLocation, replacements: [{ deletedRegion: region }] }] }],
  };
  const folder = repository({
    ...toolConfig({ command: [process.execPath, 'lint.cjs'], format: 'sarif' }, {}, { include: 'a/**' }),
    'lint.cjs': `console.log(JSON.stringify(${JSON.stringify({ runs: [{ results: [result] }] })}));`,
    'a/a.py': 'bad\n',
  });
  expect((await check(folder)).rules[0].fixable).toBeUndefined();
  expect(await fix(folder)).toMatchObject({
    files: [],
    left: [{ code: 'B1', reason: expect.stringMatching(/no fixes of `.* lint.cjs`/) }],
  });
});
