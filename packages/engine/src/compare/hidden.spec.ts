import { TODO, cli, code, compare, config, places, repository, rule } from '@nx-debt/testing';

const old = `${code('first')}// TODO round the discount\n${code('second')}`;
const grown = `${old}// TODO cache all prices\n`;
const comment = {
  ...TODO,
  text: undefined,
  pattern: { rule: { kind: 'comment', regex: 'TODO ' }, skipGenerated: true },
};
const settings = { exclude: '**/*.gen.ts', fileRules: [comment] };
const off = { fileRules: [{ id: 'TODO', enabled: false }] };

const start = (files = {}) =>
  repository({ ...config(settings), 'a/x.ts': old, 'b/y.ts': code('other'), ...files });

/** Hidden findings as `path:line cause new`, and whether the gate passes. */
async function judge(folder, options = {}) {
  const result = await compare(folder, { revision: 'HEAD', ...options });
  const hidden = result.hidden.map(
    ({ path, line, cause, isNew }) => `${path}:${line} ${cause} ${isNew ? 'new' : 'old'}`,
  );
  return {
    hidden,
    added: places(result.added),
    fixed: places(result.fixed),
    passed: result.gate.passed,
    result,
  };
}

describe('a change that adds a finding and hides it', () => {
  const both = (path, cause, shift = 0) => [
    `${path}:${13 + shift} ${cause} old`,
    `${path}:${26 + shift} ${cause} new`,
  ];
  const inA = (files) => (it) => it.write({ 'a/x.ts': grown, ...files });

  it.each([
    ['a header', (it) => it.write({ 'a/x.ts': `// DO NOT EDIT\n${grown}` }), both('a/x.ts', 'generated', 1)],
    [
      'a very long line',
      (it) => it.write({ 'a/x.ts': `${grown}'${'x'.repeat(20_000)}'` }),
      both('a/x.ts', 'generated'),
    ],
    [
      'a header on a new file',
      (it) => it.write({ 'a/z.ts': '// @generated\n// TODO x' }),
      ['a/z.ts:2 generated new'],
    ],
    ['a new name', (it) => it.remove('a/x.ts').write({ 'a/x.gen.ts': grown }), both('a/x.gen.ts', 'path')],
    [
      'a new name and a header',
      (it) => it.remove('a/x.ts').write({ 'a/x.gen.ts': `// @generated\n${grown}` }),
      both('a/x.gen.ts', 'path', 1),
    ],
    [
      'a comment',
      (it) => it.write({ 'b/y.ts': '// debt-ignore-next-line TODO\n// TODO x' }),
      ['b/y.ts:2 ignore new'],
    ],
    ['a new config', inA({ 'a/debt.config.json': off }), both('a/x.ts', 'config')],
    ['an exclude', inA(config({ ...settings, exclude: 'a/**' })), both('a/x.ts', 'config')],
    [
      'another matcher',
      inA({ 'a/debt.config.json': { fileRules: [{ id: 'TODO', text: 'nothing' }] } }),
      both('a/x.ts', 'config'),
    ],
    [
      'a config and a header',
      (it) => it.write({ 'b/debt.config.json': off, 'b/z.ts': '// @generated\n// TODO x' }),
      ['b/z.ts:2 generated new'],
    ],
  ])('by %s fails, unless the gate is not strict', async (_, edit, hidden) => {
    const folder = start();
    edit(folder);
    expect(await judge(folder)).toMatchObject({ hidden, added: [], fixed: [], passed: false });
    expect(await judge(folder, { noStrict: true })).toMatchObject({ hidden, passed: true });
  });

  it('passes with a reason', async () => {
    const folder = start().write({ 'b/y.ts': '// debt-ignore-next-line TODO -- agreed\n// TODO x' });
    expect(await judge(folder)).toMatchObject({
      passed: true,
      result: { hidden: [{ isNew: true, hasReason: true }] },
    });
  });

  it('fails on the command line, with what to do', () => {
    const folder = start().write({ 'a/x.ts': `// @generated\n${grown}` });
    expect(cli(folder.root, ['compare'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('adds 1 finding in a file that it marks as generated'),
    });
  });
});

describe('old findings that go out of sight', () => {
  it('pay for nothing', async () => {
    const folder = start().write({ 'a/x.ts': `// @generated\n${old}`, 'a/z.ts': '// TODO cache all prices' });
    const { result, ...rest } = await judge(folder, { noStrict: true });
    expect(rest).toEqual({
      hidden: ['a/x.ts:14 generated old'],
      added: ['a/z.ts:1 TODO'],
      fixed: [],
      passed: false,
    });
    expect(result.delta).toBe(0);
  });

  it('are hidden in code that moves to a generated file, whose own findings are not', async () => {
    const folder = start({ 'a/made.ts': '// @generated\n' });
    folder.write({
      'a/x.ts': code('first') + code('second'),
      'a/made.ts': '// @generated\n// TODO round the discount\n// TODO more',
    });
    expect(await judge(folder)).toMatchObject({
      hidden: ['a/made.ts:2 generated old'],
      fixed: [],
      passed: true,
    });
  });

  it('come back as not added when the mark goes', async () => {
    const folder = start({ 'a/x.ts': `// @generated\n${old}` }).write({ 'a/x.ts': grown });
    expect((await judge(folder)).added).toEqual(['a/x.ts:26 TODO']);
  });

  it('are listed for an edit of the config alone, which passes', async () => {
    expect(await judge(start().write({ 'a/debt.config.json': off }))).toMatchObject({
      hidden: ['a/x.ts:13 config old'],
      passed: true,
      result: { delta: 0 },
    });
  });

  it('are not hidden by a rule that gets another id', async () => {
    const folder = start().write(config({ ...settings, fileRules: [{ ...comment, id: 'NOTE' }] }));
    expect((await judge(folder)).hidden).toEqual([]);
  });

  it('fail a strict gate if their file can no longer be scanned', async () => {
    const folder = start(config({ ...settings, limits: { maxFileBytes: 2000 } })).write({
      'a/x.ts': old.repeat(3),
    });
    expect(await judge(folder)).toMatchObject({
      hidden: ['a/x.ts:undefined skipped old'],
      fixed: [],
      passed: false,
    });
  });
});

describe("the base's config", () => {
  const strict = { ...settings, gate: { failOn: 'new', strict: true } };
  const hides = { 'b/z.ts': '// @generated\n// TODO x' };

  it('keeps the gate strict in the change that ends that', async () => {
    const folder = start(config(strict)).write({ ...config(settings), ...hides });
    expect((await judge(folder)).passed).toBe(false);
  });

  it('judges what is added, when the change loosens the gate', async () => {
    const folder = start(config(strict)).write({
      'a/debt.config.json': { gate: { failOn: 'never' } },
      'a/x.ts': grown,
    });
    expect((await judge(folder)).result.gate.reasons).toEqual([
      expect.stringContaining("by the base's config"),
    ]);
  });

  it.each([
    ['an edited import', { 'word.cjs': "module.exports = 'nothing';" }, []],
    ['a file that a glob no longer finds', {}, ['rules/todo.cjs']],
    ['a file that a glob now finds', { 'rules/zz.cjs': `module.exports = ${JSON.stringify(off)};` }, []],
  ])('is loaded without %s', async (_, written, removed) => {
    const folder = start({
      'debt.config.json': { include: '**/*.ts', extends: './rules/*.cjs' },
      'word.cjs': "module.exports = 'TODO';",
      'rules/other.cjs': `module.exports = { fileRules: [${JSON.stringify(rule('X', { text: 'FIXME' }))}] };`,
      'rules/todo.cjs': `const word = require('../word.cjs');
        module.exports = { fileRules: [{ id: 'TODO', title: '', debtScore: 1, matchRule: (it) => it.countAll(word) }] };`,
    });
    folder.remove(...removed).write({ 'a/x.ts': grown, ...written });
    expect((await judge(folder)).hidden).toEqual(['a/x.ts:13 config old', 'a/x.ts:26 config new']);
  });

  it('has its tree rules run', async () => {
    const folder = start(config({ fileRules: [{ ...TODO, cache: false }] }));
    folder.write({ 'a/x.ts': grown, 'a/debt.config.json': off });
    expect((await judge(folder)).hidden).toEqual(['a/x.ts:13 config old', 'a/x.ts:26 config new']);
  });

  it('may be missing', async () => {
    const folder = repository({ 'a/x.ts': old }).write({ ...config(strict), 'b/y.ts': '' });
    expect(await judge(folder)).toMatchObject({ hidden: [], passed: true, result: { warnings: [] } });
  });

  it('may be broken, unless a strict gate has code to judge', async () => {
    const folder = start({ 'debt.config.json': { fileRule: [] } }).write(config(settings));
    const warned = {
      passed: true,
      result: { warnings: [expect.stringContaining("The base's settings cannot be used")] },
    };
    expect(await judge(folder)).toMatchObject(warned);
    folder.write({ 'b/y.ts': 'fine();' });
    expect(await judge(folder, { noStrict: true })).toMatchObject(warned);
    expect((await judge(folder)).result.gate.reasons).toEqual([
      expect.stringMatching(/cannot be used.*fileRule/s),
    ]);
    expect(await judge(folder, { accept: 'TODO -- the old config is broken' })).toMatchObject(warned);
  });
});
