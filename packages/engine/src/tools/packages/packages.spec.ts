import {
  Folder,
  TODO,
  coded,
  compare,
  repository,
  rule,
  toolConfig,
  walk,
  withPackages,
} from '@nx-debt/testing';

const tsconfig = {
  compilerOptions: { strict: true, types: [], lib: ['es5'], module: 'preserve', skipLibCheck: true },
  include: ['src'],
};
const lockfile = (version, more = {}) => ({
  'package-lock.json': { lockfileVersion: 3, packages: { 'node_modules/kit': { version }, ...more } },
});
const kit = (type) => ({
  'node_modules/kit/index.d.ts': `export declare function price(amount: ${type}): void;`,
});
const use = (value) => `import { price } from './money';\nprice(${value});\n`;

/** Installs the locked version of `kit`, in which 1 takes a string and 2 a number, and logs what it found in its folder. */
function installer() {
  const log = new Folder({ runs: '' });
  const script = `const fs = require('fs');
    fs.appendFileSync(${JSON.stringify(log.path('runs'))}, fs.readdirSync('.').filter((it) => /^(node_modules|made)$/.test(it)) + ';');
    const { version } = require('./package-lock.json').packages['node_modules/kit'];
    for (const name of ['kit', 'checker']) fs.mkdirSync('node_modules/' + name, { recursive: true });
    fs.writeFileSync('node_modules/kit/index.d.ts', 'export declare function price(amount: ' + ['', 'string', 'number'][version] + '): void;');
    fs.writeFileSync('node_modules/checker/index.js', 'module.exports = "old";');`;
  return { script, runs: () => log.read('runs') };
}

/** The change updates `kit` in the lockfile alone. It adapts one caller, forgets another, and fixes an old error. */
function updated(config, files = {}) {
  const folder = withPackages({
    ...config,
    ...lockfile('1'),
    '.gitignore': 'node_modules\nmade\n',
    'tsconfig.json': tsconfig,
    'src/money.ts': "export { price } from 'kit';",
    'src/adapted.ts': use("'1'"),
    'src/forgotten.ts': use("'2'"),
    'src/old.ts': 'export const old: string = 1;',
    ...files,
  });
  return folder.write({
    ...lockfile('2'),
    ...kit('number'),
    'src/adapted.ts': use(1),
    'src/old.ts': 'export {};',
    'made/a': '',
  });
}

describe('with prepare', () => {
  const prepare = ['node', 'install.js'];

  it('judges a bare base with its own packages, once for all rules and all runs', async () => {
    const { script, runs } = installer();
    const tool = { name: 'typescript', prepare };
    const toolRules = [
      rule('A', { tool }),
      rule('B', { tool: { ...tool, compilerOptions: { strict: false } } }),
    ];
    const folder = updated({ 'debt.config.json': { toolRules } }, { 'install.js': script });
    for (const result of [await compare(folder), await compare(folder)]) {
      expect(coded(result.added)).toEqual(Array(2).fill('src/forgotten.ts:2 TS2345'));
      expect(coded(result.fixed)).toEqual(Array(2).fill('src/old.ts:1 TS2322'));
      expect(result.warnings).toEqual([]);
    }
    expect([runs(), folder.read('node_modules/kit/index.d.ts')]).toEqual([
      ';',
      expect.stringContaining('number'),
    ]);
  });

  it("does not take the head's result for a base that differs only in its lockfile", async () => {
    const folder = updated(toolConfig({ name: 'typescript', prepare }), { 'install.js': installer().script });
    folder.remove('made').git('checkout', 'src');
    const broken = ['src/adapted.ts:2 TS2345', 'src/forgotten.ts:2 TS2345'];
    for (const { added } of [await compare(folder), await compare(folder)])
      expect(coded(added)).toEqual(broken);
  });

  it('prepares a head that is not the work tree too', async () => {
    const { script, runs } = installer();
    const folder = updated(toolConfig({ name: 'typescript', prepare }), { 'install.js': script });
    const head = folder.commit();
    folder.write({ ...lockfile('3'), ...kit('boolean') });
    const { added } = await compare(folder, { base: `${head}~1`, head });
    expect([coded(added), runs()]).toEqual([['src/forgotten.ts:2 TS2345'], ';;']);
  });

  it("runs only for a change that calls for it, and leaves the tool's own packages today's", async () => {
    const { script, runs } = installer();
    const checker = `#!/usr/bin/env node
      const here = require('module').createRequire(process.cwd() + '/any'), fs = require('fs');
      console.log('a.js:1: saw [' + [here('checker'), fs.existsSync('node_modules/other'), fs.existsSync('made')].join('-') + ']');`;
    const folder = repository({
      ...toolConfig({
        command: ['node', 'node_modules/checker/cli.js'],
        format: 'lines',
        prepare,
        prepareWhen: '*.schema',
      }),
      ...lockfile('1'),
      '.gitignore': 'node_modules\nmade\n',
      'install.js': script,
      'a.js': 'a\n',
      'node_modules/checker/index.js': 'module.exports = "new";',
      'node_modules/checker/cli.js': checker,
      'node_modules/other/index.js': '',
      'made/a': '',
    });
    expect([(await compare(folder.write({ 'b.js': '' }))).added, runs()]).toEqual([[], '']);
    const { added, fixed, hidden } = await compare(folder.write({ 'a.schema': '' }));
    expect(coded([...fixed, ...hidden, ...added])).toEqual(['a.js:1 new-false-true', 'a.js:1 new-true-true']);
  });

  it.each([
    [{ prepare: [] }, '"prepare" needs a program'],
    [{ prepareWhen: 'a.schema' }, '"prepareWhen" needs a "prepare"'],
  ])('refuses %j', async (keys, message) => {
    await expect(compare(repository(toolConfig({ name: 'typescript', ...keys })))).rejects.toThrow(message);
  });

  it('fails with the output of a command that fails, unless the change accepts the rule', async () => {
    const folder = updated(toolConfig({ name: 'typescript', prepare }), {
      'install.js': "console.error('no network'); process.exit(1)",
    });
    await expect(compare(folder)).rejects.toThrow(
      /`node install.js` failed as "prepare".*exited with 1[^]*no network[^]*Debt-Accept: T/,
    );
    expect(await compare(folder, { accept: 'T -- offline' })).toMatchObject({
      fixed: [],
      warnings: [expect.stringContaining('no network')],
    });
  });

  it('is not run for a clean head, until its fixes could pass the gate', async () => {
    const { script, runs } = installer();
    const config = toolConfig({ name: 'typescript', prepare }, {}, { gate: {}, fileRules: [TODO] });
    const folder = updated(config, { 'install.js': script }).write({ 'src/forgotten.ts': use(2) });
    expect([await compare(folder), runs()]).toMatchObject([
      { delta: 0, warnings: [expect.stringContaining('not installed')] },
      '',
    ]);
    const { fixed, gate, warnings } = await compare(folder.write({ 'src/old.ts': 'export {}; // TODO' }));
    expect([coded(fixed), gate.passed, warnings, runs()]).toEqual([['src/old.ts:1 TS2322'], true, [], ';']);
  });
});

describe('with prepare: false', () => {
  const namesLockfile = [expect.stringContaining('alters packages (package-lock.json)')];

  it('says so, and credits no fix', async () => {
    const { warnings, fixed, hidden, delta } = await compare(
      updated(toolConfig({ name: 'typescript', prepare: false })),
    );
    expect([warnings, fixed, delta]).toEqual([namesLockfile, [], -2]);
    expect(hidden.map(({ path, cause }) => `${path} ${cause}`).sort()).toEqual([
      'src/adapted.ts unproven',
      'src/old.ts unproven',
    ]);
  });

  const grep = (keys = {}) => ({ command: ['grep', '-rHn', 'debugger', 'src'], format: 'lines', ...keys });
  const eslintConfig = (options = '') => ({
    'eslint.config.mjs': `export default [{ files: ['src/*.js'], rules: { 'no-debugger': 2 }, ${options} }];`,
  });
  const typed = 'languageOptions: { parserOptions: { projectService: true } }';

  it.each([
    ['a command on scripts', true, grep(), 'js', {}],
    [
      'a command of reach file',
      false,
      grep({ reach: 'file', command: ['grep', '-Hn', 'debugger'] }),
      'js',
      {},
    ],
    ['a command on another language', false, grep(), 'py', {}],
    ['ESLint with types', true, { name: 'eslint' }, 'js', eslintConfig(typed)],
    ['ESLint without types', false, { name: 'eslint' }, 'js', eslintConfig()],
    ['oxlint', false, { name: 'oxlint' }, 'js', {}],
  ])('%s sees packages: %s', async (_, sees, tool, extension, files) => {
    const path = `src/a.${extension}`;
    const folder = withPackages({
      ...toolConfig({ ...tool, prepare: false }, { include: `src/*.${extension}` }),
      ...lockfile('1'),
      ...files,
      [path]: 'debugger;\n',
      'src/b.js': 'go();\n',
    });
    const { warnings, fixed } = await compare(folder.write({ ...lockfile('2'), [path]: 'go();\n' }));
    expect([warnings, fixed.length]).toEqual(sees ? [namesLockfile, 0] : [[], 1]);
  });
});

it("refuses Yarn's Plug'n'Play, but only for a tool that can see packages", async () => {
  const pnp = { '.pnp.cjs': '' };
  const typed = withPackages({
    ...toolConfig('typescript'),
    ...pnp,
    'tsconfig.json': tsconfig,
    'src/a.ts': '',
  });
  await expect(compare(typed.write({ 'src/a.ts': 'export {};' }))).rejects.toThrow(
    'nodeLinker: node-modules',
  );
  const grep = { command: ['grep', '-Hn', 'print', 'a.py'], format: 'lines' };
  const python = repository({ ...toolConfig(grep), ...pnp, 'a.js': '', 'a.py': 'print(1)\n' });
  expect((await compare(python.write({ 'a.py': 'print(1)\nprint(2)\n' }))).added).toHaveLength(1);
});

describe('an ignored file that may be generated', () => {
  /** The schema loses a field that old code uses, and the types have been generated again. */
  const regenerated = (keys = {}) =>
    withPackages({
      ...toolConfig({ name: 'typescript', ...keys }),
      '.gitignore': 'node_modules\nmade\n',
      'tsconfig.json': tsconfig,
      'api.yaml': 'cart: 1',
      'src/a.ts': "export { cart } from '../made/api';",
      'src/b.ts': 'export {};',
    }).write({ 'made/api.ts': 'export const basket = 1;', 'api.yaml': 'basket: 1' });

  it('is refused with the lines to add, and leaves a gap in a walk', async () => {
    const folder = regenerated();
    await expect(compare(folder)).rejects.toThrow(
      /made\/api.ts, which git ignores[^]*prepareWhen: \['api.yaml'\]/,
    );
    folder.commit();
    const { revisions, warnings } = await walk(folder, { by: 'commit' });
    expect([revisions.map(({ rules }) => rules.length), warnings]).toEqual([
      [0, 1],
      [expect.stringContaining('T has no figure in 1 revision')],
    ]);
  });

  it('is no concern of a finding that cannot see it, or of a change that edits only scripts and settings', async () => {
    const folder = regenerated().write({
      'src/a.ts': "export { basket } from '../made/api';",
      'src/b.ts': 'export const b: 1 = 2;',
    });
    folder.commit();
    expect((await compare(folder.write({ 'api.yaml': '' }))).gate.passed).toBe(true);
    folder.write({ 'src/a.ts': "export { cart } from '../made/api';" }).commit();
    expect(
      (await compare(folder.write({ 'src/a.ts': 'export {};', Dockerfile: '', 'renovate.json': {} }))).fixed,
    ).toHaveLength(1);
  });

  it('is taken as it is with prepareWhen: [], and pays for nothing', async () => {
    const folder = regenerated({ prepareWhen: [] }).write({
      'src/a.ts': "export { basket } from '../made/api';",
    });
    expect(await compare(folder)).toMatchObject({ fixed: [], hidden: [{ cause: 'unproven' }] });
  });
});
