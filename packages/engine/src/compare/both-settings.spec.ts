import fc from 'fast-check';
import {
  TODO,
  check,
  coded,
  compare,
  config,
  quickOrAll,
  repository,
  rule,
  toolConfig,
  withPackages,
} from '@nx-debt/testing';

const judge = async (folder, options = {}) => {
  const result = await compare(folder, { revision: 'HEAD', ...options });
  const hidden = result.hidden.map(
    ({ path, line, cause, isNew }) => `${path}:${line} ${cause} ${isNew ? 'new' : 'old'}`,
  );
  const { delta, gate } = result;
  return { added: coded(result.added), fixed: coded(result.fixed), hidden, delta, passed: gate.passed };
};
const nothing = { added: [], fixed: [], hidden: [], delta: 0, passed: true };

describe("ESLint's settings", () => {
  const eslint = (rules, ignores = []) => ({
    'eslint.config.mjs': `export default [{ ignores: ${JSON.stringify(ignores)} }, { rules: ${JSON.stringify(rules)} }];`,
  });
  const on = { eqeqeq: 2, 'no-debugger': 2 };
  const old = 'export const same = (a, b) => a == b;\n';
  const start = (rules = on) =>
    withPackages({
      ...toolConfig('eslint', {}, { gate: {} }),
      ...eslint(rules),
      'src/a.js': old,
      'src/b.js': '',
    });

  it('may switch a check on, and then delete a file that it finds', async () => {
    expect(await judge(start({}).write(eslint(on)))).toEqual(nothing);
    expect(await judge(start({}).write(eslint(on)).remove('src/a.js'))).toEqual({ ...nothing, delta: -1 });
  });

  it('may switch a check off, which pays for nothing', async () => {
    const folder = start().write(eslint({ 'no-debugger': 2 }));
    expect(await judge(folder)).toEqual({ ...nothing, hidden: ['src/a.js:1 config old'] });
    expect(await judge(folder.write({ 'src/b.js': 'debugger;\n' }))).toMatchObject({
      fixed: [],
      passed: false,
    });
  });

  it.each([
    ['the check', eslint({ eqeqeq: 2 })],
    ['the file', eslint(on, ['src/b.js'])],
  ])('cannot leave out %s of a new finding', async (_, edit) => {
    expect(await judge(start().write({ ...edit, 'src/b.js': 'debugger;\n' }))).toEqual({
      ...nothing,
      hidden: ['src/b.js:1 config new'],
      passed: false,
    });
  });

  it.each([
    ['// eslint-disable-next-line no-debugger', false],
    ['/* eslint-disable */', false],
    ['// eslint-disable-next-line no-debugger -- we stop here on purpose', true],
    ['// eslint-disable-next-line no-console', false],
  ])('judge a new finding under %s', async (comment, passed) => {
    expect((await judge(start().write({ 'src/b.js': `${comment}\ndebugger;\n` }))).passed).toBe(passed);
  });

  it('may declare a global for new code, but not drop the check of undefined names', async () => {
    const declaring = (level, globals) => ({
      'eslint.config.mjs': `export default [{\nrules: { 'no-undef': ${level} },\nlanguageOptions: { globals: { ${globals} } } }];`,
    });
    const folder = start();
    folder.write(declaring(2, '')).commit();
    expect(await judge(folder.write({ ...declaring(2, 'test: false'), 'src/b.js': 'test();\n' }))).toEqual(
      nothing,
    );
    expect((await judge(folder.write(declaring(0, '')))).passed).toBe(false);
  });

  it('are found through a package script that calls another', async () => {
    const lint =
      "eslint . -f json | node -p \"JSON.parse(fs.readFileSync(0)).flatMap((f) => f.messages.map((m) => f.filePath + ':' + m.line + ': ' + m.ruleId)).join(os.EOL)\"";
    const folder = start();
    const scripts = { lint: 'npm run -s lint:js', 'lint:js': lint };
    folder
      .write({
        'package.json': { scripts },
        ...toolConfig({ command: ['npm', 'run', '-s', 'lint'], format: 'lines' }),
      })
      .commit();
    expect(await judge(folder.write({ ...eslint({ eqeqeq: 2 }), 'src/b.js': 'debugger;\n' }))).toMatchObject({
      hidden: ['src/b.js:1 config new'],
      passed: false,
    });
  });

  it("that cannot run on the base take a line for their own rule, and leave the base's other rules in force", async () => {
    const rules = (...fileRules) => toolConfig('eslint', {}, { include: 'src/**', fileRules });
    const folder = start();
    folder.write({ ...rules(TODO), 'eslint.config.mjs': 'throw new Error("old");' }).commit();
    folder.write({ ...rules(), ...eslint(on), 'src/b.js': 'fine();\n' });
    expect((await judge(folder, { accept: 'TODO -- another rule' })).passed).toBe(false);
    expect((await judge(folder, { accept: 'T -- a new config' })).passed).toBe(true);
    expect(
      (await judge(folder.write({ 'src/b.js': '// TODO\n' }), { accept: 'T -- a new config' })).passed,
    ).toBe(false);
  });

  it('let a bare comment pass that hides only an old finding', async () => {
    const folder = start().write({ 'src/a.js': `// eslint-disable-next-line eqeqeq\n${old}` });
    expect(await judge(folder)).toMatchObject({ fixed: [], hidden: ['src/a.js:2 ignore old'], passed: true });
  });
});

describe('a tsconfig', () => {
  const tsconfig = (strict, rest = {}) => ({
    'tsconfig.json': { compilerOptions: { strict, types: [], lib: ['es5'] }, include: ['src'], ...rest },
  });
  const start = () =>
    withPackages({ ...toolConfig('typescript'), ...tsconfig(true), 'src/a.ts': 'export const one = 1;\n' });
  const loose = { 'src/b.ts': 'export function twice(amount) {}\n' };

  it.each([
    ['its check', tsconfig(false)],
    ['its file', tsconfig(true, { exclude: ['src/b.ts'] })],
  ])('cannot leave out %s of a new error', async (_, edit) => {
    expect(await judge(start().write({ ...edit, ...loose }))).toMatchObject({
      hidden: ['src/b.ts:1 config new'],
      passed: false,
    });
  });

  it('holds under any name that another one extends', async () => {
    const shared = (strict) => ({ 'config/base.json': { compilerOptions: { strict } } });
    const folder = start();
    folder.write({ ...tsconfig(undefined, { extends: './config/base.json' }), ...shared(true) }).commit();
    expect((await judge(folder.write({ ...shared(false), ...loose }))).hidden).toEqual([
      'src/b.ts:1 config new',
    ]);
    folder.commit();
    expect(await judge(folder.write(shared(true)))).toEqual(nothing);
  });

  it('gives no verdict if the compiler rejects it', async () => {
    const folder = start().write({ ...tsconfig(true, { extends: './missing.json' }), ...loose });
    await expect(judge(folder)).rejects.toThrow('missing.json');
  });
});

it('judges a commit by its staged settings', async () => {
  const folder = repository({ ...config(), 'a.ts': '' }).write({ 'a.ts': '// TODO one\n' });
  folder.git('add', 'a.ts');
  folder.write(config({ fileRules: [{ ...TODO, text: 'FIXME' }] }));
  expect(await compare(folder, { staged: true })).toMatchObject({
    added: [{ path: 'a.ts' }],
    configChanged: [],
  });
});

it('follows a workspace that moves within its repository', async () => {
  const files = { ...config(), 'a.ts': '// TODO one\n', 'b.ts': 'export const two = 2;\n' };
  const folder = repository(files);
  Object.keys(files).forEach((path) => folder.move(path, `web/${path}`));
  expect(await judge({ root: folder.path('web') })).toEqual(nothing);
});

describe('a change that fails', () => {
  // It reports the words of its config in all files but those of its ignore file.
  const linter = `const fs = require('node:fs');
    const { words, ignore } = JSON.parse(fs.readFileSync('words.json', 'utf8'));
    for (const path of ['a/x.ts', 'b/y.ts'].filter((it) => !ignore.includes(it)))
      fs.readFileSync(path, 'utf8').split('\\n').forEach((line, index) => {
        for (const word of words) if (line.includes(word)) console.log(path + ':' + (index + 1) + ':1: No [' + word + ']');
      });`;
  const tool = { command: ['node', 'lint.js'], format: 'lines', settings: 'words.json' };
  const settingsOf = (gate) => ({
    root: {
      include: '**/*.ts',
      gate: { ...gate },
      fileRules: [rule('TODO', { text: 'TODO' }), rule('ANY', { text: 'any' })],
      toolRules: [rule('LINT', { tool })],
    },
    words: { words: ['eval', 'debugger'], ignore: [] },
    nested: {},
  });
  const filesOf = ({ root, words, nested }) => ({ 'debt.config.json': root, 'words.json': words, ...nested });
  const ruleOf = ({ root }, index) => [...root.fileRules, ...root.toolRules][index % 3];
  const loosenings = {
    never: ({ root }) => (root.gate.failOn = 'never'),
    lax: ({ root }) => (root.gate.strict = false),
    budget: ({ root }) => (root.gate.budget = 99),
    exclude: ({ root }, n) => (root.exclude = `${'ab'[n % 2]}/**`),
    limit: ({ root }) => (root.limits = { maxFileBytes: 1 }),
    off: (it, n) => (ruleOf(it, n).enabled = false),
    info: (it, n) => (ruleOf(it, n).severity = 'info'),
    free: (it, n) => (ruleOf(it, n).debtScore = 0),
    dear: (it, n) => (ruleOf(it, n).debtScore = 50),
    rename: (it, n) => Object.assign(ruleOf(it, n), { id: `OTHER${n % 3}`, debtScore: 0 }),
    blunt: (it, n) => (ruleOf(it, n % 2).text = 'nothing'),
    codes: (it, n) => (ruleOf(it, 2).codes = [['eval', 'debugger'][n % 2]]),
    word: ({ words }, n) => words.words.splice(n % 2, 1),
    ignore: ({ words }, n) => words.ignore.push(['a/x.ts', 'b/y.ts'][n % 2]),
    nested: ({ nested }, n) =>
      (nested[`${'ab'[n % 2]}/debt.config.json`] = { exclude: '**', gate: { failOn: 'never' } }),
  };
  const old = ['// TODO round the discount', 'let total: any;', 'eval(formula);'];
  const fresh = ['// TODO cache all prices', 'function ship(parcel: any) {}', 'if (isLate) debugger;'];
  const textOf = (lines) => lines.map((line) => `${line}\n`).join('');

  it('still fails with any loosening of the settings', async () => {
    const change = fc.record({
      gate: fc.constantFrom({}, { failOn: 'new' }, { failOn: 'never', budget: 6 }),
      adds: fc.subarray(fresh, { minLength: 1 }),
      pays: fc.subarray(old, { maxLength: 2 }),
      loosen: fc.array(fc.tuple(fc.constantFrom(...Object.keys(loosenings)), fc.nat(5)), {
        minLength: 1,
        maxLength: 4,
      }),
    });
    const property = fc.asyncProperty(change, async ({ gate, adds, pays, loosen }) => {
      fc.pre(gate.failOn === 'new' || adds.length > pays.length);
      const settings = settingsOf(gate);
      const folder = repository({
        ...filesOf(settings),
        'lint.js': linter,
        'a/x.ts': textOf(old),
        'b/y.ts': textOf(old),
      });
      folder.write({
        'a/x.ts': textOf(old.filter((it) => !pays.includes(it))),
        'b/y.ts': textOf([...old, ...adds]),
      });
      expect((await judge(folder)).passed).toBe(false);

      for (const [name, n] of loosen) loosenings[name](settings, n);
      const { passed, delta } = await judge(folder.write(filesOf(settings)));
      expect(passed).toBe(false);
      const { score } = await check(folder);
      folder.git('checkout', 'HEAD', '--', 'a/x.ts', 'b/y.ts');
      expect(delta).toBe(score - (await check(folder)).score);
    });
    await fc.assert(property, { seed: Number(process.env.DEBT_SEED ?? 25), numRuns: quickOrAll(5, 100) });
  });
});
