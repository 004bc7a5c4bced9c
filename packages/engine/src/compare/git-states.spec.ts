import { chmodSync, readFileSync, statSync, utimesSync } from 'node:fs';
import {
  Folder,
  built,
  check,
  cli,
  code,
  compare,
  config,
  findingsOf,
  places,
  repository,
  run,
  walk,
} from '@nx-debt/testing';

const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
const gated = config({ gate: { failOn: 'new' } });
const addedIn = async (folder, options = {}) => places((await compare(folder, options)).added);

/** `feature` adds one finding, and `main` has moved on: it added one and fixed one. */
function branches() {
  const folder = repository({ ...gated, 'old.ts': 'TODO old', 'lib/kept.ts': 'TODO kept' });
  folder.git('switch', '-qc', 'feature');
  folder.write({ 'lib/mine.ts': 'TODO mine' }).commit();
  folder.git('switch', '-q', 'main');
  folder.write({ 'theirs.ts': 'TODO theirs', 'old.ts': '' }).commit();
  folder.git('switch', '-q', 'feature');
  return folder;
}

function clone(origin, ...args) {
  const folder = new Folder();
  folder.git('clone', '-q', ...args, `file://${origin.root}`, '.');
  return folder;
}

const mine = ['lib/mine.ts:1 TODO'];

it('uses the merge base when the base has moved on, unless told not to', async () => {
  const folder = branches();
  expect(await compare(folder)).toMatchObject({
    base: { ref: 'main', hash: folder.git('rev-parse', 'main~1') },
    delta: 1,
    fixed: [],
  });
  expect(await addedIn(folder, { commonAncestor: false })).toEqual([...mine, 'old.ts:1 TODO']);
});

it('works on a detached HEAD, and on the merge commit of a pull request', async () => {
  const folder = branches();
  folder.git('switch', '-q', '--detach');
  expect(await addedIn(folder)).toEqual(mine);
  folder.git('switch', '-q', '--detach', 'main');
  folder.git('merge', '-q', '--no-edit', 'feature');
  expect(await compare(folder)).toMatchObject({ added: [{ path: 'lib/mine.ts' }], fixed: [] });
});

it('finds a base that exists only as origin/main', async () => {
  const folder = clone(branches());
  folder.git('remote', 'set-head', 'origin', '--delete');
  expect(await addedIn(folder)).toEqual(mine);
  for (const base of ['main', 'refs/heads/main'])
    expect((await compare(folder, { base })).base.ref).toBe('origin/main');
});

it("takes the default base in Nx's order", async () => {
  const folder = branches();
  folder.git('branch', 'develop');
  expect((await compare(folder.write({ 'nx.json': { defaultBase: 'develop' } }))).base.ref).toBe('develop');
  for (const name of ['NX_BASE', 'TURBO_SCM_BASE'])
    expect(JSON.parse(cli(folder.root, ['compare', '-f', 'json'], { [name]: 'main' }).stdout).base.ref).toBe(
      'main',
    );
});

it("leaves out what the default base's remote has, when the local branch is behind", async () => {
  const origin = repository({ ...gated, 'nx.json': {} });
  const folder = clone(origin);
  origin.write({ 'theirs.ts': 'TODO theirs' }).commit();
  folder.git('fetch', '-q');
  folder.git('switch', '-qc', 'topic', 'origin/main');
  expect(await addedIn(folder.write({ 'lib/mine.ts': 'TODO mine' }))).toEqual(mine);
  expect(await addedIn(folder, { base: 'main' })).toEqual([...mine, 'theirs.ts:1 TODO']);
});

it('takes the merge of two merge bases, and writes nothing to the repository', async () => {
  const folder = repository({ ...gated, 'both.ts': code('same'), 'paid.ts': 'TODO paid' });
  folder.git('switch', '-qc', 'feature');
  const one = folder.write({ 'both.ts': `// TODO first thing\n${code('same')}` }).commit();
  folder.git('switch', '-q', 'main');
  const two = folder.write({ 'both.ts': `${code('same')}// TODO last word\n`, 'paid.ts': '' }).commit();
  folder.git('merge', '-q', '--no-edit', one);
  folder.git('switch', '-q', 'feature');
  folder.git('merge', '-q', '--no-edit', two);
  folder.write({ 'lib/mine.ts': 'TODO mine' }).commit();
  const objects = folder.git('count-objects');
  for (const options of [{}, { base: 'main' }])
    expect(await compare(folder, options)).toMatchObject({
      added: [{ path: 'lib/mine.ts' }],
      fixed: [],
      delta: 1,
    });
  expect(findingsOf(await check(folder, { changedSince: 'main' }))).toEqual(mine);
  expect(folder.git('count-objects')).toBe(objects);
});

it('does not blame a clean merge in a pre-merge-commit hook, also of several branches', () => {
  const folder = branches();
  folder.git('switch', '-qc', 'third', 'main~1');
  folder.write({ 'third.ts': 'TODO third' }).commit();
  const hook = '.git/hooks/pre-merge-commit';
  folder.write({
    [hook]: `#!/bin/sh\nexec "${process.execPath}" "${built('nx-debt.js')}" compare --staged\n`,
  });
  chmodSync(folder.path(hook), 0o755);
  for (const merged of [['main'], ['main', 'third']]) {
    folder.git('switch', '-q', '--detach', 'feature');
    expect(run('git', ['merge', '--no-edit', ...merged], folder.root)).toMatchObject({
      status: 0,
      output: expect.stringContaining('Debt unchanged'),
    });
  }
});

it('narrows to the paths that it is given, with a renamed file whole and a deleted one allowed', () => {
  const old = `${code('kept')}// TODO first note\n// TODO second remark\n`;
  const folder = repository({ ...gated, 'a.ts': old, 'gone.ts': 'TODO gone' });
  folder
    .remove('a.ts', 'gone.ts')
    .write({ 'b.ts': old.replace('// TODO second remark', ''), 'c.ts': 'TODO' });
  folder.git('add', '-A');
  const staged = (...paths) => cli(folder.root, ['compare', '--staged', '-f', 'json', ...paths]);
  const { added, fixed, delta } = JSON.parse(staged(folder.path('b.ts'), 'gone.ts').stdout);
  expect([added, places(fixed), delta]).toEqual([[], ['a.ts:14 TODO', 'gone.ts:1 TODO'], -2]);
  expect(staged('c.ts').status).toBe(1);
  expect(staged('typo.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no file or folder typo.ts'),
  });
});

it('compares two revisions with head, whatever the work tree holds', async () => {
  const folder = branches().write({ 'dirty.ts': 'TODO' });
  expect(await addedIn(folder, { revision: 'feature', head: 'main' })).toEqual(['theirs.ts:1 TODO']);
});

it('takes the empty tree as a base, and has it before a first commit', async () => {
  const folder = new Folder({ ...gated, 'a.ts': 'TODO' });
  folder.git('init', '-q', '-b', 'main');
  expect(await addedIn(folder)).toEqual(['a.ts:1 TODO']);
  folder.git('add', '-A');
  expect(await addedIn(folder, { staged: true })).toEqual(['a.ts:1 TODO']);
  folder.commit();
  for (const revision of [EMPTY_TREE, 'HEAD~1'])
    expect(await addedIn(folder, { revision })).toEqual(['a.ts:1 TODO']);
});

it('works in a linked worktree', async () => {
  const [folder, linked] = [branches(), new Folder()];
  folder.git('worktree', 'add', '-q', '--detach', linked.root, 'feature');
  expect(await addedIn(linked.write({ 'extra.ts': 'TODO extra' }))).toEqual(['extra.ts:1 TODO', ...mine]);
});

it('takes no file outside a sparse checkout for deleted, and reads its config from git', async () => {
  const folder = branches();
  folder.write({ 'lib/debt.config.json': { fileRules: [{ id: 'TODO', debtScore: 7 }] } }).commit();
  folder.git('sparse-checkout', 'set', 'other');
  expect(await compare(folder)).toMatchObject({ delta: 7, added: [{ path: 'lib/mine.ts' }], fixed: [] });
  expect(await check(folder)).toMatchObject({
    score: 1,
    warnings: [expect.stringContaining('leaves out 2 files')],
  });
});

it('works for a workspace in a subfolder', async () => {
  const folder = repository({
    'web/debt.config.json': gated['debt.config.json'],
    'web/a.ts': '',
    'outside.ts': '',
    CODEOWNERS: '/web/ @web',
  });
  folder.write({ 'web/a.ts': 'TODO', 'outside.ts': 'TODO' });
  const expected = {
    workspace: 'web',
    added: [{ path: 'a.ts' }],
    files: [{ path: 'a.ts', owners: ['@web'] }],
  };
  expect(await compare({ root: folder.path('web') }, { revision: 'HEAD' })).toMatchObject(expected);
  folder.commit();
  expect(await compare({ root: folder.path('web') }, { revision: 'HEAD~1' })).toMatchObject(expected);
  expect(
    (await walk({ root: folder.path('web') }, { by: 'commit' })).revisions.map(({ score }) => score),
  ).toEqual([0, 1]);
});

describe.each(['.', 'web'])('in a pre-commit hook, with the workspace at %s', (root) => {
  function hooked() {
    const folder = repository({
      [`${root}/debt.config.json`]: gated['debt.config.json'],
      [`${root}/a.ts`]: 'one\n',
      [`${root}/b.ts`]: '',
    });
    folder.write({
      '.git/hooks/pre-commit': `#!/bin/sh\ncd ${root} && exec "${process.execPath}" "${built('nx-debt.js')}" compare --staged\n`,
    });
    chmodSync(folder.path('.git/hooks/pre-commit'), 0o755);
    return { folder, commit: (...args) => run('git', ['commit', '-m', 'x', ...args], folder.root) };
  }

  it('judges only the staged part of a file', () => {
    const { folder, commit } = hooked();
    folder.write({ [`${root}/a.ts`]: 'two\n' }).git('add', '-A');
    folder.write({ [`${root}/a.ts`]: 'two\nTODO\n' });
    expect(commit().status).toBe(0);
    expect(commit('-a')).toMatchObject({ status: 1, output: expect.stringContaining('a.ts:2') });
    folder.git('add', '-A');
    folder.write({ [`${root}/a.ts`]: 'two\n', [`${root}/b.ts`]: 'clean' });
    expect(commit().status).toBe(1);
    expect(commit('--', `${root}/b.ts`).status).toBe(0);
  });

  it('does not blame a merge for what it brings in', () => {
    const { folder, commit } = hooked();
    folder.git('switch', '-qc', 'other');
    folder.write({ [`${root}/a.ts`]: 'theirs\n', [`${root}/b.ts`]: 'TODO' });
    commit('-a', '--no-verify');
    folder.git('switch', '-q', 'main');
    folder.write({ [`${root}/a.ts`]: 'ours\n' });
    commit('-a');
    run('git', ['merge', 'other'], folder.root);
    folder.write({ [`${root}/a.ts`]: 'both\n' });
    expect(commit('-a').status).toBe(0);
  });
});

it('exits 2 in a shallow clone without the merge base, and says how to deepen it', () => {
  const folder = clone(branches(), '--depth=1', '--no-single-branch');
  const { status, stderr } = cli(folder.root, ['compare', '--revision', 'main']);
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /No merge base between HEAD and origin\/main: this clone is shallow. Run `git fetch --unshallow`/,
  );
  expect(cli(folder.root, ['compare', '--revision', 'HEAD~1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('shallow'),
  });
});

it('fetches what a partial clone lacks, and says so if it cannot', async () => {
  const origin = branches();
  origin.git('config', 'uploadpack.allowFilter', 'true');
  origin.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
  const [online, offline] = [clone(origin, '--filter=blob:none'), clone(origin, '--filter=blob:none')];
  const options = { revision: 'feature', head: 'origin/main' };
  expect(await addedIn(online, options)).toEqual(['theirs.ts:1 TODO']);
  offline.git('remote', 'set-url', 'origin', offline.path('gone'));
  await expect(compare(offline, options)).rejects.toThrow(/This partial clone lacks 2 of the file versions/);
});

it.each(['nope', '--output=x', 'main..feature'])('rejects the revision %s', async (revision) => {
  await expect(compare(branches(), { revision })).rejects.toThrow(`There is no revision "${revision}"`);
});

it("passes on the user's git settings", () => {
  const env = {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'safe.directory',
    GIT_CONFIG_VALUE_0: '*',
    GIT_EDITOR: 'vi',
    GIT_PAGER: 'cat',
  };
  expect(cli(branches().root, ['compare'], env).status).toBe(1);
});

it('sees an edit that keeps size and mtime, and one that git was told to overlook', async () => {
  const folder = repository({ ...gated, 'a.ts': 'DONE a', 'b.ts': 'DONE b' });
  utimesSync(folder.path('a.ts'), 1e9, 1e9);
  folder.git('update-index', '--refresh');
  folder.git('update-index', '--assume-unchanged', 'b.ts');
  folder.write({ 'a.ts': 'TODO a', 'b.ts': 'TODO b' });
  utimesSync(folder.path('a.ts'), 1e9, 1e9);
  expect(await addedIn(folder, { revision: 'HEAD' })).toEqual(['a.ts:1 TODO', 'b.ts:1 TODO']);
});

it('changes nothing in a dirty tree', async () => {
  const folder = branches().write({ 'lib/kept.ts': 'staged' });
  folder.git('add', '-A');
  folder.write({ 'lib/kept.ts': 'unstaged', 'untracked.ts': 'TODO' });
  const state = () => [
    readFileSync(folder.path('.git/index')),
    statSync(folder.path('.git/index')).mtimeMs,
    folder.git('--no-optional-locks', 'status', '--porcelain'),
    folder.git('reflog', '--all'),
  ];
  const before = state();
  await Promise.all([compare(folder), compare(folder, { staged: true }), check(folder), walk(folder)]);
  expect(state()).toEqual(before);
});
