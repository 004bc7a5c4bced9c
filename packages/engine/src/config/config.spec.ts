import { symlinkSync } from 'node:fs';
import {
  Folder,
  TODO,
  check,
  cli,
  config,
  findingsOf,
  matchRule,
  moduleConfig,
  repository,
  rule,
} from '@nx-debt/testing';

const source = { 'a.ts': '// TODO one\n// FIXME two\n// FIXME three\n' };
const rules = "fileRules: [{ id: 'TODO', title: 'Note', debtScore: 2, text: 'TODO' }]";
const errorOf = (files) =>
  check(new Folder({ ...source, ...files })).then(
    () => 'no error',
    (error) => error.message,
  );

describe('formats', () => {
  it.each([
    [
      'debt.config.ts',
      `import { defineConfig, type Config } from 'nx-debt';\nenum E { A }\nconst config: Config = { ${rules} };\nexport default defineConfig(config);`,
    ],
    [
      'debt.config.mts',
      `const score = await Promise.resolve(2 as number);\nexport default { ${rules.replace('2', 'score')} };`,
    ],
    [
      'debt.config.js',
      `const { defineConfig } = require('nx-debt');\nmodule.exports = defineConfig({ ${rules} });`,
    ],
    [
      'debt.config.mjs',
      `import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\nconst __dirname = require('path').dirname(import.meta.filename);\nexport default { ${rules} };`,
    ],
    ['debt.config.cjs', `sloppy = 'import'; module.exports = { ${rules} };`],
    [
      'debt.config.json',
      '// A comment\n{ "fileRules": [{ "id": "TODO", "title": "Note", "debtScore": 2, "regex": "/todo/i", },] }',
    ],
    [
      'debt.config.yaml',
      'fileRules:\n  - { id: TODO, title: Note, debtScore: 2, regex: TO.O, deadline: 2999-01-01 }\n',
    ],
    ['debt-collector.config.js', `export default { includes: './*.ts', ${rules} };`],
  ])('reads %s', async (name, text) => {
    expect((await check(new Folder({ ...source, [name]: text }))).score).toBe(2);
  });

  it.each([
    ['RULES.JSON', JSON.stringify({ fileRules: [TODO] })],
    ['Rules.Yaml', `fileRules: [${JSON.stringify(TODO)}]`],
    ['RULES.TS', `export default { fileRules: [${JSON.stringify(TODO)}] } as const;`],
  ])('reads %s, whose extension has capitals', async (name, text) => {
    const folder = new Folder({
      ...source,
      [name]: text,
      ...config({ extends: `./${name}`, fileRules: [] }),
    });
    expect((await check(folder)).score).toBe(1);
  });

  it('leaves import.meta and require() in strings alone', async () => {
    const folder = new Folder({
      'a.ts': "import.meta.env; require('x')",
      ...moduleConfig(`{ id: 'A', title: 'A', debtScore: 1, text: ['import.meta.env', "require('x')"] }`),
    });
    expect((await check(folder)).score).toBe(2);
  });

  it('keeps what a config or a rule logs out of the report', () => {
    const folder = new Folder({
      ...source,
      ...moduleConfig(
        matchRule('A', '() => (console.log("rule"), 1)'),
        'projectName: (console.log("config"), "x"),',
      ),
    });
    const { stdout, stderr } = cli(folder.root, ['check', '-f', 'json']);
    expect(JSON.parse(stdout).score).toBe(1);
    expect(stderr).toMatch(/config[^]*rule/);
  });
});

describe('errors', () => {
  it.each([
    [
      config({ fileRules: [{ ...TODO, debtscore: 1 }] }),
      'debt.config.json: fileRules[0] (TODO): unknown key "debtscore". Did you mean "debtScore"?',
    ],
    [
      config({ fileRules: [TODO, TODO] }),
      /fileRules\[1\] \(TODO\): duplicate id "TODO", also used by fileRules\[0\]/,
    ],
    [
      config({ fileRules: [rule('R', { regex: '(' })] }),
      /fileRules\[0\] \(R\): regex: Invalid regular expression.*use "text"/,
    ],
    [
      config({ fileRules: [rule('R', { pattern: { kind: 'no_such_kind' } })] }),
      /fileRules\[0\] \(R\): pattern: /,
    ],
    [config({ fileRules: [rule('R')] }), /\(R\): needs "include" or a matcher/],
    [config({ fileRules: [{ ...TODO, deadline: '2030-02-30' }] }), /deadline: "2030-02-30" is not a day/],
    [config({ gate: { failOn: 'always' } }), /gate.failOn: expected one of "increase", "new", "never"/],
    [config({ extends: 'nx-debt:typescrip' }), /no preset "typescrip". Did you mean "typescript"/],
    [config({ extends: './rules/*.yaml' }), /extends: ".\/rules\/\*.yaml" matches no file/],
    [config({ extends: '@acme/none' }), /neither a file nor an installed package/],
    [{ 'debt.config.json': '{\n  "include": }' }, 'debt.config.json:2:14: not valid JSON: value expected.'],
    [{ 'debt.config.yaml': 'a: 1\n b: [' }, /^debt.config.yaml:\d+:\d+: not valid YAML/],
    [{ 'debt.config.yaml': '' }, 'debt.config.yaml: holds no config. It is empty.'],
    [{ 'debt.config.ts': '\nexport default {{' }, /^debt.config.ts:2: syntax error/],
    [{ 'debt.config.ts': 'export const a = 1;' }, /holds no config. Export one as the default/],
    [{ 'debt.config.ts': '' }, /holds no config. Export one as the default/],
    [{ 'debt.config.js': 'const config = {};' }, /holds no config. Export one as the default/],
    [{ 'debt.config.mjs': '\n\nthrow new Error("boom")' }, 'debt.config.mjs:3: boom'],
    [
      { 'debt.config.mjs': 'import "./gone.js"' },
      'debt.config.mjs: cannot find "./gone.js". There is no such file.',
    ],
    [
      { ...config(), 'debt.config.yaml': 'include: a' },
      /debt.config.json and debt.config.yaml are in one folder/,
    ],
    [{}, /There is no debt config .* Run `nx-debt init`/],
    [
      {
        ...config({ extends: './a.yaml' }),
        'a.yaml': 'extends: ./b.json',
        'b.json': { extends: './a.yaml' },
      },
      'Configs extend each other in a cycle: debt.config.json -> a.yaml -> b.json -> a.yaml',
    ],
  ])('%#: names the cause', async (files, message) => {
    expect(await errorOf(files)).toMatch(message);
  });

  it('says when a config matches no file', async () => {
    const { warnings } = await check(new Folder({ ...source, ...config({ include: 'src/**' }) }));
    expect(warnings).toEqual([
      expect.stringContaining('debt.config.json matches no file. Check its "include" (src/**)'),
    ]);
  });

  it('says when the include of a rule matches no file, unless that is its goal', async () => {
    const base = { title: 'Note', debtScore: 1 };
    const fileRules = [
      ...['src', '*.ts', 'scr/**', 'src/**'].map((include, at) => ({
        ...base,
        id: `R${at}`,
        text: 'x',
        include,
      })),
      { ...base, id: 'JS', include: '**/*.js' },
      { ...base, id: 'OLD', include: 'src' },
    ];
    const files = {
      'src/a.ts': '',
      'debt.config.json': JSON.stringify({ extends: 'nx-debt:vue', fileRules }),
    };
    expect((await check(new Folder(files))).warnings).toEqual([
      'debt.config.json: the "include" of R1 (*.ts) matches no scanned file. Did you mean "**/*.ts"?',
      expect.stringContaining(
        'R2 (scr/**) matches no scanned file. Globs are relative to the workspace root.',
      ),
    ]);
  });

  it('refuses a rule that can never see a file', async () => {
    const fileRules = [{ id: 'PRINT', title: 'Print', debtScore: 1, include: '**/*.py', text: 'print(' }];
    expect(await errorOf(config({ include: '**/*.ts', fileRules }))).toMatch('PRINT can never see a file');
  });

  it('says when a config is in a code page', async () => {
    const text = Buffer.from(`export default { ${rules} }; // caf\u00e9`, 'latin1');
    const { score, warnings } = await check(new Folder({ ...source, 'debt.config.mjs': text }));
    expect([score, warnings]).toEqual([2, [expect.stringContaining('debt.config.mjs is not valid UTF-8')]]);
  });

  it('says when a debt-collector config is shadowed', async () => {
    const { warnings } = await check(new Folder({ ...source, ...config(), 'debt-collector.config.js': '' }));
    expect(warnings).toEqual([expect.stringContaining('debt-collector.config.js is not used')]);
  });
});

it('extends presets, packages, files and globs, and lets later entries override by id', async () => {
  const folder = new Folder({
    ...source,
    'b.ts': '// @ts-ignore\n',
    'node_modules/@acme/rules/package.json': { name: '@acme/rules', version: '1.0.0', main: 'rules.yaml' },
    'node_modules/@acme/rules/rules.yaml': 'fileRules: [{ id: FIXME, title: F, debtScore: 1, text: FIXME }]',
    'debt/1.json': { fileRules: [TODO, { id: 'FIXME', debtScore: 10 }] },
    'debt/2.ts': "export default { fileRules: [{ id: 'FIXME', debtScore: 100 }] };",
    ...config({
      extends: ['nx-debt:typescript', '@acme/rules', './debt/*'],
      fileRules: [{ id: 'TS_IGNORE', debtScore: 1000 }],
    }),
  });
  expect((await check(folder)).score).toBe(1201);
  expect(cli(folder.root, ['config']).stdout).toMatch(
    /from +node_modules\/@acme\/rules\/rules.yaml, changed by debt\/1.json, changed by debt\/2.ts/,
  );
});

it('applies the config of a subfolder on top of those above it', async () => {
  const text = 'TODO FIXME';
  const folder = repository({
    ...config({ exclude: 'fixtures' }),
    'a.ts': text,
    'lib/debt.config.json': {
      exclude: 'gen/**',
      fileRules: [{ id: 'TODO', debtScore: 10 }, rule('FIXME', { text: 'FIXME', include: 'src/**' })],
    },
    'lib/a.ts': text,
    'lib/gen/a.ts': text,
    'lib/src/a.ts': text,
    'lib/src/old/debt.config.yaml': 'fileRules: [{ id: TODO, enabled: false }]',
    'lib/src/old/a.ts': text,
    'fixtures/debt.config.js': 'throw new Error("never run")',
  });
  const result = await check({ root: folder.path('lib/src') });
  expect(findingsOf(result)).toEqual([
    'a.ts:1 TODO',
    'lib/a.ts:1 TODO',
    'lib/src/a.ts:1 FIXME',
    'lib/src/a.ts:1 TODO',
    'lib/src/old/a.ts:1 FIXME',
  ]);
  expect(result.score).toBe(23);
});

it('takes the working directory as the root with --config', async () => {
  const folder = new Folder({ ...source, 'tools/rules.json': config()['debt.config.json'] });
  expect(findingsOf(await check(folder, { config: 'tools/rules.json' }))).toEqual(['a.ts:1 TODO']);
});

describe('an edit to anything that the config uses is seen', () => {
  const using = (setup: string, word = 'word') => ({
    'debt.config.ts': `${setup}\nexport default { include: 'a.ts', fileRules: [${matchRule('R', `async ({ countAll }) => countAll(${word})`)}] };`,
  });
  const esm = (word) => `export const word = '${word}';`;
  const manifest = { name: 'words', version: '1.0.0', type: 'module', exports: { import: './index.js' } };

  it.each([
    ['an import', using("import { word } from './word.js';"), 'word.ts', esm],
    [
      'an import of an import',
      { ...using("import { word } from './first';"), 'first.ts': "export * from './word';" },
      'word.ts',
      esm,
    ],
    ['a JSON import', using("import word from './word.json';"), 'word.json', (word) => `"${word}"`],
    ['an import inside a rule', using('', "(await import('./word.mjs')).word"), 'word.mjs', esm],
    [
      'a require inside a rule',
      using('', "require('./word.cjs')"),
      'word.cjs',
      (word) => `module.exports = '${word}'`,
    ],
    [
      'a file that it reads',
      using(
        "import fs from 'fs'; const word = fs.readFileSync(new URL('word.txt', import.meta.url), 'utf8');",
      ),
      'word.txt',
      String,
    ],
    [
      'a tsconfig alias',
      {
        ...using("import { word } from '@own/word';"),
        'tsconfig.base.json': { compilerOptions: { paths: { '@own/word': ['./word.ts'] } } },
      },
      'word.ts',
      esm,
    ],
    [
      'a package',
      { ...using("import { word } from 'words';"), 'node_modules/words/package.json': manifest },
      'node_modules/words/index.js',
      esm,
    ],
  ])('%s', async (_, files, path, write) => {
    const folder = new Folder({ ...source, ...files, [path]: write('TODO') });
    expect((await check(folder)).score).toBe(1);
    expect((await check(folder)).stats.scanned).toBe(0);
    expect((await check(folder.write({ [path]: write('FIXME') }))).score).toBe(2);
  });

  it('a file of a linked package', async () => {
    const folder = new Folder({
      ...source,
      ...using("import { word } from 'words';"),
      'words/package.json': manifest,
      'words/index.js': "export * from './word.js';",
      'words/word.js': esm('TODO'),
      'node_modules/.keep': '',
    });
    symlinkSync(folder.path('words'), folder.path('node_modules/words'));
    expect((await check(folder)).score).toBe(1);
    expect((await check(folder.write({ 'words/word.js': esm('FIXME') }))).score).toBe(2);
  });

  it('an environment variable', () => {
    const folder = new Folder({ ...source, ...using('const word = process.env.WORD;') });
    const scores = ['TODO', 'FIXME'].map(
      (WORD) => JSON.parse(cli(folder.root, ['check', '-f', 'json'], { WORD }).stdout).score,
    );
    expect(scores).toEqual([1, 2]);
  });
});
