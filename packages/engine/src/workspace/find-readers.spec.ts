import {
  built,
  check,
  cli,
  compare,
  findingsOf,
  library,
  matchRule,
  places,
  repository,
  walk,
} from '@nx-debt/testing';

const FS = "import fs from 'node:fs';";
const LOOKS = "({ file }) => !fs.existsSync(file.replace('src', 'test'))";
const TODO = matchRule('TODO', "({ countAll }) => countAll('TODO')");

const configOf = (rules, setup = FS) => ({
  'debt.config.mjs': `${setup}
    export default { include: '**/src/*.ts', gate: { failOn: 'new' }, fileRules: [${rules}] };`,
});
const workspace = (source = LOOKS, setup = FS, files = {}) =>
  repository({
    ...configOf([TODO, matchRule('UNTESTED', source)], setup),
    'src/a.ts': 'a',
    'src/b.ts': 'TODO',
    'test/a.ts': '',
    ...files,
  });
const verdict = ({ added, gate }) => [places(added), gate.passed];
const FAILS = [['src/a.ts UNTESTED'], false];

describe('a matchRule that reads other files', () => {
  it('follows them, while the other rules stay cached', async () => {
    const folder = workspace();
    expect(findingsOf(await check(folder))).toEqual(['src/b.ts UNTESTED', 'src/b.ts:1 TODO']);
    const again = await check(folder.write({ 'test/b.ts': '' }));
    expect([findingsOf(again), again.stats.scanned]).toEqual([['src/b.ts:1 TODO'], 0]);
  });

  const TEST = "file.replace('src', 'test')";
  it.each([
    ['an import', LOOKS, FS],
    [
      'a late import',
      `({ file }) => import('fs/promises').then((fs) => fs.access(${TEST})).catch(() => 1)`,
      '',
    ],
    [
      'a module that it works out',
      `({ file }) => { try { require(process.cwd() + '/' + ${TEST}); } catch { return 1; } }`,
      '',
    ],
    ['a package that loads late', `({ file }) => !require('p').existsSync(${TEST})`, ''],
    [
      'a program',
      `({ file }) => spawnSync('git', ['hash-object', ${TEST}]).status > 0`,
      "import { spawnSync } from 'child_process';",
    ],
    ['a config that is never cached', LOOKS, `${FS} Date.now();`],
  ])('is found in a change that touches none of its files, through %s', async (_, source, setup) => {
    const folder = workspace(source, setup, {
      '.gitignore': 'node_modules',
      'node_modules/p/index.js': "module.exports = require('./fs.js');",
      'node_modules/p/fs.js': "module.exports = require('fs');",
    });
    expect(verdict(await compare(folder.remove('test/a.ts')))).toEqual(FAILS);
  });

  it('sees the index, another head and each revision of a walk', async () => {
    const folder = workspace().remove('test/a.ts');
    folder.git('add', '-A');
    folder.write({ 'test/a.ts': '' });
    expect(verdict(await compare(folder, { staged: true }))).toEqual(FAILS);
    folder.git('commit', '-qm', 'untested');
    folder.write({ 'test/b.ts': '' }).commit();
    expect(verdict(await compare(folder, { revision: 'HEAD~2', head: 'HEAD~1' }))).toEqual(FAILS);
    expect((await walk(folder, { by: 'commit' })).revisions.map(({ score }) => score)).toEqual([2, 3, 1]);
  });

  it("is found under the base's settings", async () => {
    const folder = workspace()
      .remove('test/a.ts')
      .write(configOf([TODO], ''));
    const { hidden, gate } = await compare(folder);
    expect([places(hidden.filter(({ isNew }) => isNew)), gate.passed]).toEqual(FAILS);
  });

  it("may read only for the base's version of a file, and fail on today's files", async () => {
    const source = "({ content }) => content === 'a' && fs.readFileSync('test/a.ts').length === 0";
    const folder = workspace(source).remove('test/a.ts').write({ 'src/a.ts': 'b' });
    expect(places((await compare(folder)).fixed)).toEqual(['src/a.ts UNTESTED']);
  });

  it('is found when it shares what another has read', async () => {
    const source = "({ file }) => !(tests ??= fs.readdirSync('test')).includes(file.slice(4))";
    const rules = [matchRule('FIRST', source), matchRule('SECOND', source)];
    const folder = workspace(LOOKS, FS, { ...configOf(rules, `${FS} let tests;`), 'test/b.ts': '' });
    const { added } = await compare(folder.remove('test/a.ts'));
    expect(places(added).sort()).toEqual(['src/a.ts FIRST', 'src/a.ts SECOND']);
  });

  it('is a tree rule in an editor, until its config changes', async () => {
    const folder = workspace().remove('test/a.ts');
    const analyzer = await library().openAnalyzer({ cwd: folder.root });
    try {
      expect((await analyzer.review({})).hasTreeRules).toBe(true);
      expect((await analyzer.review({}, { tree: await analyzer.reviewTree() })).gate?.passed).toBe(false);
      folder.write(configOf([matchRule('UNTESTED', '() => 0')])).commit();
      analyzer.invalidate();
      expect((await analyzer.review({})).hasTreeRules).toBe(false);
    } finally {
      await analyzer.close();
    }
  });

  it('counts once in shards, of which only some saw it read', async () => {
    const source = "({ file }) => file.startsWith('ui') || !fs.existsSync('tested')";
    const folder = repository({
      ...configOf([TODO, matchRule('UNTESTED', source)]),
      'app/project.json': { name: 'app' },
      'app/src/a.ts': 'TODO',
      'ui/project.json': { name: 'ui' },
      'ui/src/a.ts': '',
    });
    const nodes = { app: { data: { root: 'app' } }, ui: { data: { root: 'ui' } } };
    for (const projectName of Object.keys(nodes)) {
      await globalThis.nativeRequire(built('executor-debt-scan.js')).default(
        {},
        {
          root: folder.root,
          projectName,
          targetName: 'debt-scan',
          projectGraph: { nodes },
          nxJsonConfiguration: { plugins: ['nx-debt/plugin'] },
        },
      );
    }
    expect(findingsOf(JSON.parse(cli(folder.root, ['report', '-f', 'json']).stdout))).toEqual([
      'app/src/a.ts UNTESTED',
      'app/src/a.ts:1 TODO',
      'ui/src/a.ts UNTESTED',
    ]);
  });
});

describe('a matchRule that reads nothing', () => {
  /** The files on which a compare of one new file calls the rule, in a first run and in a second. */
  const calls = (setup) => {
    const folder = workspace('({ file }) => void console.log(file)', setup).write({ 'src/c.ts': 'c' });
    return [1, 2].map(
      () =>
        cli(folder.root, ['compare'])
          .stderr.match(/^src.*/gm)
          ?.sort() ?? [],
    );
  };

  it('runs only on the changed files if its config has no way to read', () => {
    expect(calls("import path from 'node:path';")).toEqual([['src/c.ts'], []]);
  });

  it('stays cached if its config reads while it loads', () => {
    expect(calls(`${FS} fs.readFileSync('test/a.ts');`)).toEqual([['src/a.ts', 'src/b.ts', 'src/c.ts'], []]);
  });

  it('is tried once, also where its results cannot be cached', () => {
    expect(calls(`${FS} Date.now();`)).toEqual([['src/a.ts', 'src/b.ts', 'src/c.ts'], ['src/c.ts']]);
  });
});
