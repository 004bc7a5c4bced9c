import { renameSync } from 'node:fs';
import {
  check,
  checkout,
  cli,
  coded,
  codedIn,
  compare,
  run,
  toolConfig,
  walk,
  withPackages,
} from '@nx-debt/testing';

const js = { old: 'const s = "😀é"; debugger;\nexport { s };\n', more: 'export const t = (a) => a == 1;\n' };
const css = { old: '/* 😀é */ a { colr: red; }\n', more: 'b {}\n' };

/** Each tool with a config that has one rule on, and another that has a second. */
const LINTERS = {
  eslint: {
    file: 'src/ä b%20.js',
    text: js,
    codes: ['no-debugger', 'eqeqeq'],
    column: 18,
    config: (second) => ({
      'eslint.config.mjs': `export default [{ rules: { 'no-debugger': 2, eqeqeq: ${second ? 1 : 0} } }];`,
    }),
    suppress: ['--suppress-all'],
  },
  oxlint: {
    file: 'src/ä b%20.js',
    text: js,
    codes: ['no-debugger', 'eqeqeq'],
    column: 18,
    config: (second) => ({
      '.oxlintrc.json': { rules: { 'no-debugger': 'error', eqeqeq: second ? 'warn' : 'off' } },
    }),
    suppress: ['--suppress-all'],
  },
  biome: {
    file: 'src/ä b%20.js',
    text: js,
    codes: ['lint/suspicious/noDebugger', 'lint/suspicious/noDoubleEquals'],
    column: 18,
    config: (second) => ({
      'biome.json': { linter: { rules: { suspicious: { noDoubleEquals: second ? 'warn' : 'off' } } } },
    }),
  },
  stylelint: {
    file: 'src/ä b%20.css',
    text: css,
    codes: ['property-no-unknown', 'block-no-empty'],
    column: 15,
    config: (second) => ({
      'package.json': {
        name: 'a',
        stylelint: { rules: { 'property-no-unknown': true, 'block-no-empty': second || null } },
      },
    }),
    suppress: ['**/*.css', '--suppress'],
  },
};

describe.each(Object.entries(LINTERS))('%s', (name, { file, text, codes, column, config }) => {
  const create = (second = true) =>
    withPackages({ ...toolConfig(name), ...config(second), [file]: text.old });

  it('is scored in check, compare and walk, and a renamed finding is old', async () => {
    const folder = create();
    expect((await check(folder)).files).toMatchObject([
      {
        path: file,
        findings: [{ rule: 'T', line: 1, column, code: codes[0], message: expect.stringMatching(/\w{3}/) }],
      },
    ]);
    const moved = file.replace('src', 'lib');
    folder.remove(file).write({ [moved]: `\n${text.old}${text.more}` });
    const result = await compare(folder);
    const lastLine = text.old.split('\n').length + 1;
    expect([coded(result.added), result.fixed, result.delta]).toEqual([
      [`${moved}:${lastLine} ${codes[1]}`],
      [],
      1,
    ]);
    folder.commit();
    expect((await walk(folder, { by: 'commit' })).revisions.map(({ score }) => score)).toEqual([1, 2]);
  });

  it('does not blame the change that switches a rule on', async () => {
    const folder = create(false).write({ [file]: text.old + text.more });
    folder.commit();
    folder.write(config(true));
    expect((await check(folder)).score).toBe(2);
    const result = await compare(folder);
    expect(result).toMatchObject({ added: [], delta: 0, gate: { passed: true } });
    expect(result.switchedOn).toEqual([{ rule: 'T', count: 1, score: 1 }]);
  });

  it('exits 2 on a broken config', () => {
    const [path] = Object.keys(config(true));
    const broken = path === 'package.json' ? { stylelint: { rules: { nope: true } } } : '{ "rules": ';
    const { status, stdout, stderr } = cli(create().write({ [path]: broken }).root, ['check']);
    expect([status, stdout, stderr]).toEqual([
      2,
      '',
      expect.stringMatching(new RegExp(`^\`${name} .*\` failed: `)),
    ]);
  });
});

it.each(Object.entries(LINTERS).filter(([, linter]) => 'suppress' in linter))(
  "sees what %s's suppression file hides",
  async (name, { file, text, config, suppress }) => {
    const folder = withPackages({ ...toolConfig(name), ...config(true), [file]: text.old });
    run(`${checkout}/node_modules/.bin/${name}`, suppress, folder.root);
    expect(folder.read(`${name}-suppressions.json`)).toContain('"count": 1');
    expect((await check(folder)).score).toBe(1);
    folder.commit();
    expect(await compare(folder.remove(`${name}-suppressions.json`))).toMatchObject({ added: [], delta: 0 });
  },
);

it('scores Knip, whose findings may have no line and lie in a file that did not change', async () => {
  const folder = withPackages({
    ...toolConfig('knip'),
    'package.json': { name: 'a', type: 'module', knip: { entry: ['main.js'] } },
    'main.js': "import { a, b } from './ä b.js';\na(b);\n",
    'ä b.js': 'export const a = () => {};\nexport const b = 1;\n',
    'old.js': 'export const old = 1;\n',
  });
  expect(codedIn(await check(folder))).toEqual(['old.js files']);
  run(`${checkout}/node_modules/.bin/knip`, ['--suppress-all'], folder.root);
  expect(folder.read('.knip-suppressions.json')).toContain('old.js');
  folder.commit();
  folder.move('old.js', 'older.js').write({ 'main.js': "import { a } from './ä b.js';\na();\n" });
  const { added, fixed } = await compare(folder);
  expect([coded(added), fixed]).toEqual([['ä b.js:2 exports'], []]);
});

it('takes only the codes that a rule names, and says when a file could not be parsed', async () => {
  const folder = withPackages({
    ...toolConfig('oxlint', { codes: ['*', '!no-*', '!OXL*'] }),
    ...LINTERS.oxlint.config(true),
    'a.js': js.old + js.more,
    'broken.js': 'if (',
  });
  const result = await check(folder);
  expect(codedIn(result)).toEqual(['a.js:3 eqeqeq']);
  expect(result.warnings).toEqual([
    expect.stringContaining('oxlint could not judge 1 file, such as broken.js'),
  ]);
});

it('judges the findings of a file that the settings import by its own two versions', async () => {
  const shared = "export default [{ rules: { 'no-debugger': 2 } }];\nexport function old() { debugger; }\n";
  const folder = withPackages({
    ...toolConfig('eslint'),
    'eslint.config.mjs': "export { default } from './shared.mjs';\n",
    'shared.mjs': shared,
  });
  const result = await compare(
    folder.write({ 'shared.mjs': `\n${shared}export function added() {\n  debugger;\n}\n` }),
  );
  expect([coded(result.added), result.delta, result.configChanged]).toEqual([
    ['shared.mjs:5 no-debugger'],
    1,
    ['shared.mjs'],
  ]);
});

it('keeps the config of a project that has since been moved', async () => {
  const folder = withPackages({
    ...toolConfig('oxlint'),
    'libs/old/.oxlintrc.json': { rules: { eqeqeq: 'error' } },
    'libs/old/a.js': js.more,
  });
  renameSync(folder.path('libs/old'), folder.path('libs/new'));
  expect(await compare(folder)).toMatchObject({ before: 1, after: 1, added: [] });
});

it('exits 2 when the tool is not installed', () => {
  const folder = withPackages(toolConfig('biome')).remove('node_modules');
  expect(cli(folder.root, ['check'])).toMatchObject({
    status: 2,
    output: expect.stringMatching(/^`biome lint .*` cannot run: @biomejs\/biome is not installed/),
  });
});

describe('a change that moves files and their paths in the settings', () => {
  it('is not blamed for their old findings, but for a new one', async () => {
    const config = (folder) => ({
      'eslint.config.mjs': `export default [{ files: ['${folder}/**'], rules: { 'no-debugger': 2, eqeqeq: 2 } }];`,
    });
    const folder = withPackages({ ...toolConfig('eslint'), ...config('src'), 'src/a.js': js.old });
    const result = await compare(
      folder.move('src/a.js', 'lib/a.js').write({ ...config('lib'), 'lib/b.js': js.more }),
    );
    expect([coded(result.added), result.delta]).toEqual([['lib/b.js:1 eqeqeq'], 2]);
  });

  it("gets no credit for what today's paths make of the base", async () => {
    const entry = (name) => ({ 'package.json': { name: 'a', type: 'module', knip: { entry: [name] } } });
    const folder = withPackages({
      ...toolConfig('knip'),
      ...entry('start.js'),
      'start.js': "import './used.js';\n",
      'used.js': 'console.log(1);\n',
    });
    const result = await compare(
      folder
        .move('start.js', 'server.js')
        .write({ ...entry('server.js'), 'dead.js': 'export const dead = 1;\n' }),
    );
    expect([coded(result.added), result.fixed, result.gate.passed]).toEqual([['dead.js files'], [], false]);
  });
});

describe('a tool that is told to look elsewhere', () => {
  const ignoring = (...ignores) => ({
    'eslint.config.mjs': `export default [{ ignores: ${JSON.stringify(ignores)} }, { rules: { 'no-debugger': 2, eqeqeq: 2 } }];`,
  });
  const create = () =>
    withPackages({
      ...toolConfig('eslint', {}, { gate: { failOn: 'increase' } }),
      ...ignoring('legacy'),
      'a.js': js.old,
      'legacy/b.js': 'debugger;\n',
    });

  it.each([
    ['ignore', (folder) => folder.write({ 'a.js': `/* eslint-disable */\n${js.old}` })],
    ['path', (folder) => folder.move('a.js', 'legacy/a.js')],
  ])('hides a finding by %s, which pays for nothing', async (cause, hide) => {
    const { fixed, hidden, gate } = await compare(hide(create()).write({ 'new.js': js.more }));
    expect([fixed, hidden, gate.passed]).toMatchObject([[], [{ cause, code: 'no-debugger' }], false]);
  });

  it.each([
    ['eslint', create],
    [
      'oxlint',
      () =>
        withPackages({
          ...toolConfig('oxlint'),
          '.oxlintrc.json': { ignorePatterns: ['legacy'] },
          'a.js': 'a();\n',
          'legacy/b.js': 'debugger;\n',
        }),
    ],
  ])('does not blame a file that leaves a folder which %s ignores', async (_, make) => {
    const { added, movedIntoScope } = await compare(make().move('legacy/b.js', 'b.js'));
    expect([added, coded(movedIntoScope)]).toEqual([[], ['b.js:1 no-debugger']]);
  });
});

it.each(Object.entries(LINTERS))(
  'lets only an earlier revision lack the files that %s is to check',
  async (name, { file, text, config }) => {
    const folder = withPackages({
      ...toolConfig({ name, args: [name === 'stylelint' ? 'src/*.css' : 'src'] }),
      ...config(true),
    });
    expect(cli(folder.root, ['check']).status).toBe(2);
    expect((await compare(folder.write({ [file]: text.old }))).delta).toBe(1);
  },
);

it.each(['pcss', 'postcss', 'styl'])(
  'gives Stylelint the .%s files, and sees an edit of one',
  async (extension) => {
    const file = `src/cart.${extension}`;
    const folder = withPackages({
      ...toolConfig('stylelint', {}, { include: 'src/**' }),
      ...LINTERS.stylelint.config(true),
      [file]: 'a { top: 0 }\n',
    });
    const { added } = await compare(folder.write({ [file]: 'a { top: 0 }\nb {}\n' }));
    expect(added).toMatchObject([{ path: file, line: 2, code: 'block-no-empty' }]);
  },
);
