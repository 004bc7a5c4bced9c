import {
  chmodSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { Folder, check, compare, repository, toolConfig, walk } from '@nx-debt/testing';

/** A tool that reports what an expression gives in each tree, as the code of a finding in probe.txt. */
const probing = (expression, prefix = '') => ({
  [`${prefix}debt.config.json`]: toolConfig({ command: ['node', 'probe.js'], format: 'lines' })[
    'debt.config.json'
  ],
  [`${prefix}probe.js`]: `const fs = require('fs'); const read = (it) => fs.readFileSync(it, 'utf8').trim();
    console.log('probe.txt:1: saw [' + (${expression}) + ']');`,
  [`${prefix}probe.txt`]: 'a\n',
  '.gitignore': 'node_modules\nmade\n',
});

async function sides(folder: { root: string }) {
  const { added, fixed, delta } = await compare(folder);
  return added.length + fixed.length + Math.abs(delta) === 0
    ? 'the same'
    : `${fixed[0]?.code} -> ${added[0]?.code}`;
}

function link(folder: Folder, path: string, target: string) {
  mkdirSync(dirname(folder.path(path)), { recursive: true });
  symlinkSync(target, folder.path(path));
}

const store = {
  'libs/store/package.json': { name: '@ws/store' },
  'libs/store/index.js': "module.exports = 'old';",
};
const app = {
  'app/package.json': { name: 'app', dependencies: { '@ws/store': '*' } },
  'app/index.js': "module.exports = require('@ws/store') + require('left');",
};

describe.each([
  ['npm and Yarn', 'node_modules', '../..'],
  ['pnpm', 'app/node_modules', '../../..'],
])('with the links of %s', (_, modules, up) => {
  function installed() {
    const folder = repository({
      ...probing("require('./app')"),
      ...store,
      ...app,
      [`${modules}/left/index.js`]: "module.exports = '-left';",
    });
    link(folder, `${modules}/@ws/store`, `${up}/libs/store`);
    return folder;
  }

  it("the base has its own workspace packages, and today's installed ones", async () => {
    expect(await sides(installed().write({ 'libs/store/index.js': "module.exports = 'new';" }))).toBe(
      'old-left -> new-left',
    );
  });

  it('the base finds a package that has moved since', async () => {
    const folder = installed().remove(`${modules}/@ws/store`);
    renameSync(folder.path('libs/store'), folder.path('libs/moved'));
    link(folder, `${modules}/@ws/store`, `${up}/libs/moved`);
    expect(await sides(folder)).toBe('the same');
  });

  it('the base finds a package that is gone', async () => {
    const folder = installed()
      .remove(`${modules}/@ws/store`, 'libs')
      .write({ 'app/index.js': "module.exports = 'none';" });
    expect(await sides(folder)).toBe('old-left -> none');
  });
});

it('has ignored files, links and programs as a checkout has them', async () => {
  const program = "require('child_process').execFileSync('./run.sh').toString().trim()";
  const folder = repository({
    ...probing(`read('src/made/client.txt') + read('alias/a.txt') + ${program}`),
    'src/a.txt': 'old',
    'run.sh': '#!/bin/sh\necho ran\n',
  });
  chmodSync(folder.path('run.sh'), 0o755);
  link(folder, 'alias', 'src');
  folder.commit();
  expect(await sides(folder.write({ 'src/made/client.txt': 'made', 'src/a.txt': 'new' }))).toBe(
    'madeoldran -> madenewran',
  );
});

it('is a repository of its own, and never writes to the real one', async () => {
  const listing = "require('child_process').execSync('git ls-files src').toString().trim()";
  const write = "fs.existsSync('src/old') && fs.writeFileSync('made/a', 'tool')";
  const folder = repository({ ...probing(`(${write}, ${listing})`), 'src/old': 'a', 'made/a': 'user' });
  folder.git('mv', 'src/old', 'src/new');
  expect([await sides(folder), folder.read('made/a')]).toEqual(['src/old -> src/new', 'user']);
});

it('has what lies above a workspace in a subfolder', async () => {
  const folder = repository({
    ...probing("require('left') + read('../base.txt')", 'web/'),
    'base.txt': 'b',
    'node_modules/left/index.js': 'module.exports = 1;',
  });
  expect(await sides({ root: folder.write({ 'web/other.txt': '' }).path('web') })).toBe('the same');
});

it('steps through revisions in which a link was a folder', async () => {
  const folder = repository({ ...probing("read('data/a.txt')"), 'data/a.txt': 'one', 'real/a.txt': 'two' });
  link(folder.remove('data'), 'data', 'real');
  folder.commit();
  expect((await walk(folder, { by: 'commit' })).latest.files[0].findings[0].code).toBe('two');
  expect(folder.read('real/a.txt')).toBe('two');
});

it.each([
  ['attributes', (folder) => folder.write({ '.git/info/attributes': '*.txt eol=crlf' })],
  ['core.autocrlf', (folder) => folder.git('config', 'core.autocrlf', 'true')],
])('has the line ends that %s give a checkout', async (_, setUp) => {
  const folder = repository({
    ...probing("['same.txt', 'edited.txt'].map((it) => read(it).includes('\\r')).join('-')"),
    'same.txt': 'a\nb\n',
    'edited.txt': 'a\nb\n',
  });
  setUp(folder);
  folder.remove('same.txt', 'edited.txt').git('checkout', '.');
  expect(await sides(folder.write({ 'edited.txt': 'a\r\nc\r\n' }))).toBe('the same');
});

it('has the ignored files of a folder where that folder was', async () => {
  const folder = repository({
    ...probing("fs.readdirSync('libs').map((it) => it + read(`libs/${it}/made/a`))"),
    'libs/old/index.js': '',
    'libs/old/made/a': '-made',
  });
  renameSync(folder.path('libs/old'), folder.path('libs/new'));
  expect(await sides(folder)).toBe('old-made -> new-made');
});

it('runs a tool again after a change outside a workspace in a subfolder', async () => {
  const folder = repository({ ...probing("read('../common/a.txt')", 'web/'), 'common/a.txt': 'one' });
  const seen = async () => (await check({ root: folder.path('web') })).files[0].findings[0].code;
  expect(await seen()).toBe('one');
  for (const text of ['two', 'three'])
    expect((folder.write({ 'common/a.txt': text }), await seen())).toBe(text);
});

it.each(['', 'web/'])('keeps what a tool writes into node_modules in the copy of "%s"', async (prefix) => {
  const modules = prefix ? '../node_modules' : 'node_modules';
  const write = `['.client/a', '.cache/a'].map((it) => fs.cpSync('side', '${modules}/' + it))`;
  const folder = repository({
    ...probing(`(read('side') === 'old' && ${write}, read('${modules}/.client/b'))`, prefix),
    [`${prefix}side`]: 'old',
    'node_modules/.client/a': 'user',
    'node_modules/.client/b': 'generated',
    'node_modules/.cache/a': 'user',
  });
  expect(await sides({ root: folder.write({ [`${prefix}side`]: 'new' }).path(prefix) })).toBe('the same');
  expect(['.client', '.cache'].map((it) => folder.read(`node_modules/${it}/a`))).toEqual(['user', 'user']);
});

it("starts the revision's own program of a workspace package, and a script that git does not know", async () => {
  const output = (program) => `require('child_process').execSync('${program}').toString().trim()`;
  const folder = repository({
    ...probing(`${output('say')} + (fs.existsSync('new.sh') ? ${output('./new.sh')} : '')`),
    'say/package.json': { name: 'say' },
    'say/cli.sh': '#!/bin/sh\necho old\n',
  });
  link(folder, 'node_modules/say', '../say');
  link(folder, 'node_modules/.bin/say', '../say/cli.sh');
  chmodSync(folder.write({ 'say/cli.sh': '#!/bin/sh\necho new\n' }).path('say/cli.sh'), 0o755);
  expect(await sides(folder)).toBe('old -> new');

  folder.commit();
  folder.write({
    ...toolConfig({ command: ['node', 'probe.js'], format: 'lines', settings: 'new.sh' }),
    'new.sh': 'echo ran\n',
  });
  chmodSync(folder.path('new.sh'), 0o755);
  expect(await compare(folder)).toMatchObject({ added: [], switchedOn: [{ count: 1 }] });
});

it('has the packages of the checkout that a worktree lies in, and sees them change', async () => {
  const folder = repository({
    ...probing("require('left')"),
    'node_modules/left/index.js': 'module.exports = 1;',
  });
  folder.git('worktree', 'add', '-q', 'made/feature');
  const worktree = { root: folder.write({ 'made/feature/other.txt': '' }).path('made/feature') };
  expect(await sides(worktree)).toBe('the same');
  folder.write({
    'node_modules/left/index.js': 'module.exports = 2;',
    'node_modules/.package-lock.json': {},
  });
  expect((await check(worktree)).files[0].findings[0].code).toBe('2');
});

const seenIn = async (folder) => (await check(folder)).files[0].findings[0].code;

it('leaves out only the ignored files that are known to be caches', async () => {
  const kept = ['made/coverage/a', 'made/audit.log', 'made/env/CACHEDIR.TAG', 'made/env/pyvenv.cfg'];
  const left = ['coverage/a', 'debug.log', 'made/target/CACHEDIR.TAG', 'made/a.tsbuildinfo'];
  const folder = repository({
    ...probing(`${JSON.stringify([...kept, ...left])}.map((it) => +fs.existsSync(it)).join('')`),
    '.gitignore': 'made\n/coverage\n*.log\n',
  });
  folder.write(Object.fromEntries([...kept, ...left].map((path) => [path, ''])));
  expect(await seenIn(folder)).toBe('11110000');
});

it("has a revision's own links, submodules and files outside the workspace", async () => {
  const theme = repository({ name: 'one' });
  const folder = repository({
    ...probing("['alias', 'theme/name', '../common/name'].map(read).join('-')", 'web/'),
    'web/a': 'a',
    'web/b': 'b',
    'common/name': 'old',
  });
  link(folder, 'web/alias', 'a');
  folder.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', theme.root, 'web/theme');
  folder.commit();
  link(folder.remove('web/alias'), 'web/alias', 'b');
  folder
    .write({ 'web/theme/name': 'two', 'common/name': 'new' })
    .git('-C', 'web/theme', 'commit', '-qam', 'two');
  expect(await sides({ root: folder.path('web') })).toBe('a-one-old -> b-two-new');
});

it('lets a script change no source, build, package or submodule, nor what its next run sees', async () => {
  const paths = ['new.txt', 'made/out', 'node_modules/left/index.js', 'theme/name'];
  const folder = repository(
    probing(`${JSON.stringify(paths)}.map((it) => [read(it), fs.writeFileSync(it, 'tool')][0]).join('-')`),
  );
  folder.git(
    '-c',
    'protocol.file.allow=always',
    'submodule',
    'add',
    '-q',
    repository({ name: 'mine' }).root,
    'theme',
  );
  folder.commit();
  folder.write({ ...Object.fromEntries(paths.map((path) => [path, 'mine'])), 'made/large': '' });
  truncateSync(folder.path('made/large'), 101 * 2 ** 20);
  for (const other of ['1', '2']) expect(await seenIn(folder.write({ other }))).toBe('mine-mine-mine-mine');
  expect(paths.map((path) => folder.read(path))).toEqual(['mine', 'mine', 'mine', 'mine']);
});

it.each([
  ['a committed', {}],
  ['an edited', { 'a.txt': 'edited' }],
])('refuses a tool that rewrites %s file, which stays as it was', async (_, edit) => {
  const folder = repository({ ...probing("fs.writeFileSync('a.txt', 'fixed')"), 'a.txt': 'first' }).write(
    edit,
  );
  const text = folder.read('a.txt');
  await expect(check(folder)).rejects.toThrow('changed a.txt in the copy');
  expect(folder.read('a.txt')).toBe(text);
});

it('has an unchanged file as it is on disk, where git would write it otherwise', async () => {
  const folder = repository({ ...probing("read('same.txt').includes('\\r')"), 'same.txt': 'a\nb\n' });
  folder.git('config', 'core.autocrlf', 'true');
  for (const other of ['1', '2']) expect(await seenIn(folder.write({ other }))).toBe('false');
});

it.each([
  ['a file gives way to an ignored folder', 'out', 'out/made'],
  ['a folder gives way to an ignored file', 'made/a', 'made'],
])('has the base whole where %s', async (_, before, after) => {
  const folder = repository(probing(`fs.existsSync('${before}') && fs.statSync('${before}').isFile()`));
  folder.write({ [before]: 'a' }).git('add', '-f', before);
  folder.commit();
  folder.git('rm', '-q', before);
  expect(await sides(folder.write({ [after]: 'b' }))).toBe('true -> false');
});

it('starts each run without the cache that a tool has left', async () => {
  const leave = "fs.mkdirSync('made', { recursive: true }), fs.writeFileSync('made/CACHEDIR.TAG', '')";
  const folder = repository(probing(`[fs.existsSync('made'), ${leave}][0]`));
  expect(await seenIn(folder)).toBe('false');
  expect(await seenIn(folder.write({ 'other.txt': '' }))).toBe('false');
});

describe.each(['file', 'workspace'])('a command of reach %s', (reach) => {
  const probingFile = (expression) => ({
    ...probing(expression),
    ...toolConfig({ command: ['node', 'probe.js'], format: 'lines', reach }),
  });

  it('sees a change of a mode alone', async () => {
    const folder = repository(probingFile("!!(fs.statSync('probe.txt').mode & 0o100)"));
    expect(await seenIn(folder)).toBe('false');
    chmodSync(folder.path('probe.txt'), 0o755);
    expect(await sides(folder)).toBe('false -> true');
    folder.git('add', '.');
    expect(await sides(folder)).toBe('false -> true');
  });

  it('runs again when git starts to track a file', async () => {
    const folder = repository(
      probingFile("require('child_process').execSync('git ls-files probe.txt').length > 0"),
    );
    folder.git('rm', '-q', '--cached', 'probe.txt');
    expect(await seenIn(folder)).toBe('false');
    folder.git('add', '.');
    expect(await seenIn(folder)).toBe('true');
  });

  it('sees other line ends of the same blob', async () => {
    const folder = repository({
      ...probingFile("fs.statSync('probe.txt').size"),
      '.gitattributes': '* text\n',
    });
    expect(await seenIn(folder)).toBe('2');
    folder.write({ 'probe.txt': 'a\r\n' }).git('add', '.');
    expect(await seenIn(folder)).toBe('3');
  });

  it.each([
    [
      'an attribute',
      (folder, crlf) => folder.write({ '.gitattributes': `*.txt eol=${crlf ? 'crlf' : 'lf'}\n` }).commit(),
    ],
    ['core.autocrlf', (folder, crlf) => folder.git('config', 'core.autocrlf', `${crlf}`)],
  ])('does not take the result for a file that %s converted', async (_, convert) => {
    const folder = repository(probingFile("fs.readFileSync('probe.txt').length"));
    convert(folder, true);
    expect(await sides(folder.write({ 'probe.txt': 'abc\n' }))).toBe('3 -> 4');
    convert(folder.write({ 'probe.txt': 'a\n' }), false);
    expect(await seenIn(folder)).toBe('2');
  });
});

it('takes a new link for a link before it is staged', async () => {
  const tool = { command: ['grep', '-Hn', 'bad'], format: 'lines', reach: 'file' };
  const folder = repository({ ...toolConfig(tool), 'a.txt': ' bad\n' });
  link(folder, 'b.txt', 'a.txt');
  expect(await sides(folder)).toBe('the same');
  const reading = repository(probing("fs.existsSync('alias') && read('alias')"));
  link(reading, 'alias', 'probe.txt');
  expect(await sides(reading)).toBe('false -> a');
});

it("keeps uv from installing into the user's own environment", async () => {
  const folder = repository({ ...probing('process.env.UV_NO_SYNC'), '.gitignore': '.venv\n' });
  expect(await seenIn(folder)).toBe('undefined');
  expect(await seenIn(folder.write({ '.venv/pyvenv.cfg': '' }))).toBe('1');
});

describe('a kept copy, for a command of reach file', () => {
  const probingFile = (expression) =>
    repository({
      ...probing(expression),
      ...toolConfig({ command: ['node', 'probe.js'], format: 'lines', reach: 'file' }),
      'lib/deep/a.txt': 'a',
    });
  /** Each of these runs misses the cache. */
  const runs = async (folder, count) => {
    const seen = [];
    while (seen.length < count) seen.push(await seenIn(folder.write({ 'probe.txt': `${Math.random()}\n` })));
    return [...new Set(seen)];
  };

  it('loses what a tool leaves in a folder that earlier runs found in order', async () => {
    const leave = "process.env.LEAVE && fs.writeFileSync('lib/deep/cache', '')";
    const folder = probingFile(`[fs.readdirSync('lib/deep').join('-'), ${leave}][0]`);
    expect(await runs(folder, 3)).toEqual(['a.txt']);
    process.env.LEAVE = '1';
    expect(await runs(folder, 2).finally(() => delete process.env.LEAVE)).toEqual(['a.txt']);
  });

  it('loses the files and folders that the workspace no longer has', async () => {
    const folder = probingFile("fs.readdirSync('lib', { recursive: true }).sort().join('-')");
    folder.write({ 'lib/new/b.txt': 'b', 'lib/deep/made': 'c' });
    expect(await runs(folder, 3)).toEqual(['deep-deep/a.txt-deep/made-new-new/b.txt']);
    expect(await runs(folder.remove('lib/new').remove('lib/deep/made'), 1)).toEqual(['deep-deep/a.txt']);
  });

  it.each([
    ['rewritten', (file) => writeFileSync(file, 'damaged')],
    ['deleted', (file) => rmSync(file)],
  ])('is mended if a file was %s between two runs, and the tool is not blamed', async (_, damage) => {
    const note = new Folder().path('copy');
    const folder = probingFile(
      `[fs.writeFileSync(${JSON.stringify(note)}, process.cwd()), read('lib/deep/a.txt')][1]`,
    );
    expect(await runs(folder, 3)).toEqual(['a']);
    damage(`${readFileSync(note, 'utf8')}/lib/deep/a.txt`);
    expect(await runs(folder, 1)).toEqual(['a']);
  });

  it('refuses a tool that rewrites another file', async () => {
    const folder = probingFile("fs.writeFileSync('lib/deep/a.txt', 'fixed')");
    await expect(check(folder)).rejects.toThrow('changed lib/deep/a.txt in the copy');
  });
});
