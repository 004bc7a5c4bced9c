import { symlinkSync } from 'node:fs';
import {
  cli,
  Folder,
  check,
  coded,
  codedIn,
  compare,
  repository,
  toolConfig,
  walk,
  withPackages,
} from '@nx-debt/testing';

/** Reports `bad` in the .js files that it is given, or else in those of its folder, and notes what it was started for. */
const linter = (log) => `#!/bin/sh
  echo "\${*:-$(basename "$PWD")}" >> ${log.path('runs')}
  [ $# -gt 0 ] || set -- *.js
  grep -sHn bad "$@" | sed 's/$/ [B]/'`;

function workspace(reach, files = {}, rest = {}) {
  const log = new Folder({ runs: '' });
  log.write({ 'lint.sh': linter(log) });
  const folder = repository({
    ...toolConfig(
      { command: ['sh', log.path('lint.sh')], format: 'lines', reach },
      {},
      { include: 'libs/**/*.js', ...rest },
    ),
    'package.json': { name: 'ws' },
    'README.md': '',
    'libs/app/package.json': { name: 'app', dependencies: { ui: '*' } },
    'libs/app/a.js': 'bad();\n',
    'libs/ui/package.json': { name: 'ui' },
    'libs/ui/u.js': 'bad();\n',
    'libs/ui/v.js': '',
    'libs/tax/package.json': { name: 'tax' },
    'libs/tax/t.js': 'bad();\n',
    ...files,
  });
  /** What was run since the last call. */
  const runs = () => {
    const lines = log.read('runs').split('\n').filter(Boolean).sort();
    log.write({ runs: '' });
    return lines;
  };
  return Object.assign(folder, { runs });
}

const EDIT = { 'libs/ui/u.js': 'bad();\nbad(2);\n' };

it.each([
  ['file', ['libs/ui/u.js']],
  ['project', ['ui']],
  ['dependencies', ['app', 'ui']],
])('with the reach %s, a compare runs only %j, on each side once', async (reach, reached) => {
  const folder = workspace(reach).write(EDIT);
  expect(coded((await compare(folder)).added)).toEqual(['libs/ui/u.js:2 B']);
  expect(folder.runs()).toEqual([...reached, ...reached].sort());
  await compare(folder);
  expect(folder.runs()).toEqual([]);
  expect((await check(folder)).score).toBe(4);
  expect(folder.runs().filter((it) => reached.includes(it))).toEqual([]);
});

it.each([
  ['prose', 'README.md', []],
  ['any other file', 'lint.cfg', ['app', 'app', 'tax', 'tax', 'ui', 'ui']],
])('takes %s outside all projects to be in reach of %j', async (_, path, reached) => {
  const folder = workspace('project').write({ [path]: 'new' });
  await compare(folder);
  expect(folder.runs()).toEqual(reached);
});

it('says with --explain which parts run on which side, and why', () => {
  const folder = workspace('file');
  const { stderr } = cli(folder.write(EDIT).root, ['compare', '--explain']);
  expect(stderr.trim().split('\n').sort()).toEqual([
    expect.stringMatching(/runs 1 part on the base \(libs\/ui\/u.js\): the change edits libs\/ui\/u.js.$/),
    expect.stringMatching(/runs 1 part on the change \(libs\/ui\/u.js\): the change edits libs\/ui\/u.js.$/),
  ]);
  expect(cli(folder.root, ['compare', '--explain']).stderr).toBe('');
});

it('runs what is staged and each revision of a walk by parts too', async () => {
  const folder = workspace('project');
  await check(folder);
  folder.runs();
  folder.write(EDIT).git('add', '-A');
  folder.write({ 'libs/ui/u.js': '', 'libs/tax/t.js': '' });
  expect([(await compare(folder, { staged: true })).delta, folder.runs()]).toEqual([1, ['ui']]);
  folder.commit();
  const { revisions } = await walk(folder, { by: 'commit' });
  expect([revisions.map(({ score }) => score), folder.runs()]).toEqual([
    [3, 1],
    ['tax', 'ui'],
  ]);
});

it('runs the untouched parts when a budget needs their total', async () => {
  const { gate } = await compare(
    workspace('project', {}, { gate: { failOn: 'never', budget: 3 } }).write(EDIT),
  );
  expect(gate.reasons).toEqual([expect.stringContaining('The score is 4, over its budget of 3')]);
});

it('runs only the projects that are asked for', async () => {
  const folder = workspace('project');
  expect([codedIn(await check(folder, { project: 'tax' })), folder.runs()]).toEqual([
    ['libs/tax/t.js:1 B'],
    ['tax'],
  ]);
});

it('keeps what a tool found when the rules change', async () => {
  const folder = workspace('project');
  await check(folder);
  folder.runs();
  const config = JSON.parse(folder.read('debt.config.json'));
  config.toolRules[0].codes = '!B';
  expect([(await check(folder.write({ 'debt.config.json': config }))).score, folder.runs()]).toEqual([0, []]);
});

it('takes a project that tells nothing of its dependencies to see everything', async () => {
  const folder = workspace(
    'dependencies',
    { 'libs/py/project.json': {}, 'libs/py/p.py': '' },
    { include: 'libs/**' },
  );
  await compare(folder.write({ 'libs/tax/t.js': '' }));
  expect(new Set(folder.runs())).toEqual(new Set(['py', 'tax']));
});

describe('a named tool', () => {
  /** An installation of Stylelint that reports its own version. */
  const stylelint = (version, folder = '') => ({
    [`${folder}node_modules/stylelint/package.json`]: { version, bin: 'bin.js' },
    [`${folder}node_modules/stylelint/bin.js`]: `const names = require('fs').readdirSync('.').filter((it) => it.endsWith('.css'));
      console.log(JSON.stringify(names.map((source) => ({ source, warnings: [{ line: 1, rule: 'v${version}', text: '' }] }))));`,
  });
  const config = { ...toolConfig('stylelint'), '.gitignore': 'node_modules\n' };

  it('runs again after an update that no lockfile shows', async () => {
    const folder = repository({ ...config, ...stylelint('1'), 'a.css': '' });
    expect(codedIn(await check(folder))).toEqual(['a.css:1 v1']);
    expect(codedIn(await check(folder.write(stylelint('2'))))).toEqual(['a.css:1 v2']);
  });

  it("is each project's own installation", async () => {
    const project = (name, version) => ({
      [`${name}/package.json`]: { name },
      [`${name}/a.css`]: '',
      ...stylelint(version, `${name}/`),
    });
    const folder = repository({ ...config, ...project('old', '1'), ...project('new', '2') });
    expect(codedIn(await check(folder))).toEqual(['new/a.css:1 v2', 'old/a.css:1 v1']);
  });

  it('fails the change that only breaks its settings', async () => {
    const folder = withPackages({
      ...toolConfig('oxlint', {}, { include: '*.js' }),
      '.oxlintrc.json': {},
      'a.js': '',
    });
    await expect(compare(folder.write({ '.oxlintrc.json': '{ "rules": ' }))).rejects.toThrow(
      /oxlint .* failed/,
    );
  });
});

it('runs again after a change in a package that is linked from elsewhere', async () => {
  const linked = new Folder({ 'index.js': 'one' });
  const folder = workspace('project', { '.gitignore': 'node_modules\n', 'node_modules/other/index.js': '' });
  symlinkSync(linked.root, folder.path('node_modules/linked'));
  await check(folder);
  folder.runs();
  linked.write({ 'index.js': 'two' });
  await check(folder);
  expect(folder.runs()).toHaveLength(3);
});

describe('a named tool, which runs in the work tree,', () => {
  /** It reports a stylesheet whose folder has a file named bad, and first does what the file `once` says. */
  function busy(once) {
    const log = new Folder({ runs: '', 'once.js': once });
    const bin = `const fs = require('fs');
      if (process.argv.includes('--print-config')) process.exit();
      eval(fs.readFileSync(${JSON.stringify(log.path('once.js'))}, 'utf8'));
      fs.writeFileSync(${JSON.stringify(log.path('once.js'))}, '');
      const names = ['a', 'b'].filter((it) => process.argv.some((arg) => arg.startsWith(it + '/')));
      fs.appendFileSync(${JSON.stringify(log.path('runs'))}, names + ';');
      const isBad = (it) => fs.existsSync(it + '/bad') || fs.readFileSync(it + '/x.css', 'utf8') === 'bad';
      console.log(JSON.stringify(names.map((it) => ({ source: it + '/x.css', warnings: isBad(it) ? [{ line: 1, rule: 'r', text: '' }] : [] }))));`;
    const folder = repository({
      ...toolConfig('stylelint', { include: '*/*.css' }),
      '.gitignore': 'node_modules\n',
      'node_modules/stylelint/package.json': { version: '17.0.0', bin: 'bin.js' },
      'node_modules/stylelint/bin.js': bin,
      'node_modules/.package-lock.json': '"stylelint":',
      ...Object.fromEntries(
        ['a', 'b'].flatMap((name) => [
          [`${name}/package.json`, { name }],
          [`${name}/x.css`, ''],
        ]),
      ),
    });
    return Object.assign(folder, { runs: () => log.read('runs') });
  }

  it.each([
    ['saved', "fs.writeFileSync('a/x.css', 'bad')", 'a,b;a;'],
    ['created', "fs.writeFileSync('a/bad', '')", 'a,b;a;'],
    [
      'installed',
      "fs.writeFileSync('a/bad', ''); fs.utimesSync('node_modules/.package-lock.json', 1, 1)",
      'a,b;a,b;',
    ],
  ])('caches only what cannot see a file that is %s meanwhile', async (_, once, runs) => {
    const folder = busy(once);
    expect((await check(folder)).score).toBe(1);
    folder.remove('a/bad').git('checkout', '.');
    expect([(await check(folder)).score, folder.runs()]).toEqual([0, runs]);
  });
});
