import { rmSync, symlinkSync } from 'node:fs';
import {
  Folder,
  TODO,
  built,
  check,
  cli,
  config,
  findingsOf,
  library,
  matchRule,
  rule,
  run,
} from '@nx-debt/testing';

const source = { 'a.ts': '// TODO one\n// FIXME two\n// FIXME three\n' };

/** A config whose rule counts a word. `word` is evaluated when the rule runs. */
const configWith = (setup: string, word = 'word') => ({
  ...source,
  'debt.config.mjs': `import fs from 'node:fs'; const here = import.meta.dirname; ${setup}
    export default { include: 'a.ts', fileRules: [${matchRule('R', `async ({ countAll }) => countAll(${word})`)}] };`,
});
const commonJs = (word) => `module.exports = '${word}';`;
const outcome = ({ score, stats }) => [score, stats.scanned];
const inShell = (folder, env) => outcome(JSON.parse(cli(folder.root, ['check', '-f', 'json'], env).stdout));

describe('is cached until it changes', () => {
  it.each([
    [
      'a file from createRequire',
      configWith(
        "import { createRequire } from 'node:module'; const word = createRequire(import.meta.url)('./w.cjs');",
      ),
      (word) => ({ 'w.cjs': commonJs(word) }),
    ],
    [
      'the listing of a folder',
      configWith("const word = fs.readdirSync(here + '/words')[0];"),
      (word) => ({ [`words/${word}`]: '' }),
    ],
    [
      'a recursive listing',
      configWith(
        "const word = (await fs.promises.readdir(here + '/words', { recursive: true })).sort()[1].slice(2);",
      ),
      (word) => ({ [`words/a/${word}`]: '' }),
    ],
    [
      'a file that is not there',
      configWith("const word = fs.existsSync(here + '/FIXME') ? 'FIXME' : 'TODO';"),
      (word) => ({ [word]: '' }),
    ],
    [
      'a file that a promisified call looks for',
      configWith(
        "const word = (await require('util').promisify(fs.exists)(here + '/FIXME')) ? 'FIXME' : 'TODO';",
      ),
      (word) => ({ [word]: '' }),
    ],
    [
      'a file that is streamed',
      configWith("const word = (await new fs.ReadStream(here + '/w').toArray()).join('');"),
      (word) => ({ w: word }),
    ],
    [
      'a module that is not there',
      configWith("let word = 'TODO'; try { word = require('FIXME'); } catch {}"),
      (word) => ({ [`node_modules/${word}/index.js`]: commonJs(word) }),
    ],
    [
      'a dependency of a package',
      { ...configWith("import word from 'p';"), 'node_modules/p/index.mjs': "export { default } from 'q';" },
      (word) => ({ 'node_modules/q/index.js': commonJs(word) }),
    ],
    [
      'a file that a package reads',
      {
        ...configWith("import word from 'p';"),
        'node_modules/p/index.js': "module.exports = require('fs').readFileSync(__dirname + '/w', 'utf8');",
      },
      (word) => ({ 'node_modules/p/w': word }),
    ],
    [
      "a package's entry",
      {
        ...configWith("import word from 'p';"),
        'node_modules/p/TODO.js': commonJs('TODO'),
        'node_modules/p/FIXME.js': commonJs('FIXME'),
      },
      (word) => ({ 'node_modules/p/package.json': { exports: `./${word}.js` } }),
    ],
  ])('%s', async (_, files, write) => {
    const folder = new Folder({ ...files, ...write('TODO') });
    expect(outcome(await check(folder))).toEqual([1, 1]);
    expect(outcome(await check(folder))).toEqual([1, 0]);
    expect(outcome(await check(folder.write(write('FIXME'))))).toEqual([2, 1]);
  });

  it('the link to a package', async () => {
    const folder = new Folder({
      ...configWith("import word from 'p';"),
      'node_modules/.store/1/index.js': commonJs('TODO'),
      'node_modules/.store/2/index.js': commonJs('FIXME'),
    });
    for (const version of [1, 2]) {
      rmSync(folder.path('node_modules/p'), { force: true });
      symlinkSync(folder.path(`node_modules/.store/${version}`), folder.path('node_modules/p'), 'junction');
      expect((await check(folder)).score).toBe(version);
    }
  });

  it.each([
    ['a destructured variable', configWith('const { env: { WORD: word } } = globalThis.process;')],
    [
      'a variable from node:process',
      configWith("import { env } from 'node:process'; const word = env['WO' + 'RD'];"),
    ],
    ['a variable that a rule names', configWith('', 'process.env.WORD')],
  ])('%s', (_, files) => {
    const folder = new Folder(files);
    const runs = [{ WORD: 'TODO' }, { WORD: 'TODO', OTHER: '1' }, { WORD: 'FIXME' }];
    expect(runs.map((env) => inShell(folder, env))).toEqual([
      [1, 1],
      [1, 0],
      [2, 1],
    ]);
  });

  it('but not for a variable that only a string names', () => {
    const folder = new Folder(configWith('', "'process.env.WORD'"));
    expect(['a', 'b'].map((WORD) => inShell(folder, { WORD })[1])).toEqual([1, 0]);
  });
});

describe('is never cached', () => {
  it.each([
    ['the clock', configWith("const word = Date.now() && 'TODO';")],
    ['a new date in a rule', configWith('', "new Date() && 'TODO'")],
    ['chance', configWith('', "Math.random() < 2 && 'TODO'")],
    [
      'a child process',
      configWith(
        "import { execSync } from 'node:child_process'; const word = execSync('git --version') && 'TODO';",
      ),
    ],
    ['the network', configWith("const word = await (await fetch('data:,TODO')).text();")],
    ["a file's time", configWith("const word = fs.statSync(here + '/a.ts').mtimeMs && 'TODO';")],
    ['the whole environment', configWith("const word = { ...process.env } && 'TODO';")],
    ['a variable that a rule works out', configWith('const { env } = process;', "env.WORD ?? 'TODO'")],
    [
      'a module that a package loads late',
      {
        ...configWith("import word from 'p';", 'word()'),
        'node_modules/p/index.js': "module.exports = () => require('./w.js');",
        'node_modules/p/w.js': commonJs('TODO'),
      },
    ],
  ])('%s', async (_, files) => {
    const folder = new Folder(files);
    expect([outcome(await check(folder)), outcome(await check(folder))]).toEqual([
      [1, 1],
      [1, 1],
    ]);
  });

  const remembering = () =>
    new Folder({
      ...configWith('let word;', "(word ??= fs.readFileSync(here + '/w.txt', 'utf8'))"),
      'w.txt': 'TODO',
    });

  it('and says why when asked', () => {
    expect(cli(remembering().root, ['check'], { NX_DEBT_DEBUG: '1' }).stderr).toMatch(
      /Not cached: debt.config.mjs uses .*w.txt/,
    );
  });

  it('also in an analyzer, whose workers remember it', async () => {
    const folder = remembering();
    const analyzer = await library().openAnalyzer({ cwd: folder.root });
    try {
      expect((await analyzer.check()).score).toBe(1);
      folder.write({ 'w.txt': 'FIXME' });
      analyzer.invalidate(['w.txt']);
      expect((await analyzer.check()).score).toBe(2);
    } finally {
      await analyzer.close();
    }
  });

  it('also in a shard', async () => {
    const folder = new Folder({
      ...configWith('const { env } = process;', "env.WORD ?? 'TODO'"),
      'package.json': { name: 'app' },
    });
    const nodes = { app: { data: { root: '.' } } };
    const context = {
      root: folder.root,
      projectName: 'app',
      targetName: 'debt-scan',
      projectGraph: { nodes },
      nxJsonConfiguration: { plugins: ['nx-debt/plugin'] },
    };
    await globalThis.nativeRequire(built('executor-debt-scan.js')).default({}, context);
    expect(JSON.parse(folder.read('.debt/shards/app.json')).files[0].matches).toHaveLength(1);
    expect(JSON.parse(cli(folder.root, ['report', '-f', 'json'], { WORD: 'FIXME' }).stdout).score).toBe(2);
  });
});

it('keeps nothing of a load in the process that made it', () => {
  const folder = new Folder({
    ...configWith("import word from 'p'; process.env.LEFT = '1';"),
    'node_modules/p/index.js': `const big = new Array(500_000).fill(0.5); const { cwd } = process;
      process.on('exit', () => big); process.cwd = () => big && cwd(); require('fs').close = () => big; module.exports = 'TODO';`,
  });
  const script = `const { check } = require(${JSON.stringify(built('index.js'))});
    const heapAfter = async (calls) => { while (calls--) await check(); await new Promise(setImmediate); gc(); return process.memoryUsage().heapUsed; };
    heapAfter(5).then(async (before) => console.log(JSON.stringify([(await heapAfter(30)) - before, process.env.LEFT])));`;
  const [growth, left] = JSON.parse(run(process.execPath, ['--expose-gc', '-e', script], folder.root).stdout);
  // Each load that stayed would hold 4 MB.
  expect(growth).toBeLessThan(20_000_000);
  expect(left).toBeNull();
});

it('names the inputs for Nx from the root, also if that is reached through a link', async () => {
  const folder = new Folder({
    ...configWith("import word from './w.cjs';"),
    'w.cjs': commonJs('TODO'),
    'app/project.json': { name: 'app' },
  });
  const workspaceRoot = new Folder().path('link');
  symlinkSync(folder.root, workspaceRoot, 'junction');
  const [, createNodes] = globalThis.nativeRequire(built('plugin.js')).createNodesV2;
  const nodes = await createNodes(['app/project.json'], {}, { workspaceRoot, nxJsonConfiguration: {} });
  expect(JSON.stringify(nodes)).toContain('"{workspaceRoot}/w.cjs"');
});

describe('the cache key', () => {
  const FIXME = rule('FIXME', { text: 'FIXME' });

  it('holds the selected rules', async () => {
    const folder = new Folder({ ...source, ...config({ fileRules: [TODO, FIXME] }) });
    const scores = [];
    for (const options of [{ rule: 'TODO' }, {}, { rule: 'FIXME' }])
      scores.push((await check(folder, options)).score);
    expect(scores).toEqual([1, 3, 2]);
  });

  it('holds the configs above a folder', async () => {
    const middle = (text) => ({ 'lib/debt.config.json': { fileRules: [{ id: 'TODO', text }] } });
    const folder = new Folder({
      ...config(),
      ...middle('TODO'),
      'lib/deep/debt.config.json': {},
      'lib/deep/a.ts': source['a.ts'],
    });
    expect((await check(folder)).score).toBe(1);
    expect((await check(folder.write(middle('FIXME')))).score).toBe(2);
  });
});

describe('the config of a subfolder', () => {
  it('keeps out what a config above it excludes', async () => {
    const folder = new Folder({
      ...config({ exclude: '**/*.gen.ts' }),
      'lib/debt.config.json': { include: '**' },
      'lib/a.ts': 'TODO',
      'lib/b.gen.ts': 'TODO',
    });
    expect(findingsOf(await check(folder))).toEqual(['lib/a.ts:1 TODO']);
  });

  it('applies its own rules only to what it includes', async () => {
    const folder = new Folder({
      ...config(),
      'lib/debt.config.json': { include: 'src/**', fileRules: [rule('FIXME', { text: 'FIXME' })] },
      'lib/a.ts': 'TODO FIXME',
      'lib/src/a.ts': 'TODO FIXME',
    });
    expect(findingsOf(await check(folder))).toEqual([
      'lib/a.ts:1 TODO',
      'lib/src/a.ts:1 FIXME',
      'lib/src/a.ts:1 TODO',
    ]);
  });
});
