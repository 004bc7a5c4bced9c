import { Folder, check, cli, config, repository } from '@nx-debt/testing';

const ALL = { requireBranch: 'main', requireClean: true, requireUpToDate: true };

function cloned() {
  const origin = repository({ ...config(), 'a.ts': '// TODO\n' });
  const clone = new Folder();
  clone.git('clone', '-q', origin.root, '.');
  return { origin, clone };
}

it('lets a clean clone through, also after a run has written its cache', async () => {
  const { origin, clone } = cloned();
  await check(clone);
  expect((await check(clone, ALL)).revision).toEqual({ hash: origin.git('rev-parse', 'HEAD'), dirty: false });
});

it.each([
  [
    'another branch',
    ({ clone }) => clone.git('switch', '-qc', 'topic'),
    /--require-branch: the branch is topic, not main\.\n--require-up-to-date: topic has no upstream/,
  ],
  [
    'a detached HEAD',
    ({ clone }) => clone.git('switch', '-q', '--detach'),
    /--require-branch: HEAD is detached, not on main/,
  ],
  [
    'an edit',
    ({ clone }) => clone.write({ 'a.ts': '' }),
    /^--require-clean: .* uncommitted changes: a\.ts\./,
  ],
  ['an untracked file', ({ clone }) => clone.write({ 'b.ts': '' }), /^--require-clean: .* changes: b\.ts\./],
  ['a commit that is not pushed', ({ clone }) => clone.commit(), /main is 1 commit ahead of origin\/main/],
  [
    'a commit that is not fetched',
    ({ origin }) => origin.commit(),
    /main is behind origin\/main, which has commits that were not fetched/,
  ],
  [
    'a commit that is not merged',
    ({ origin, clone }) => (origin.commit(), clone.git('fetch')),
    /main is 1 commit behind/,
  ],
  [
    'a history that diverged',
    ({ origin, clone }) => (origin.commit('theirs'), clone.commit('ours'), clone.git('fetch')),
    /diverged from origin\/main: 1 ahead, 1 behind/,
  ],
  ['a remote that is gone', ({ origin }) => origin.remove('.git'), /origin could not be reached/],
])('refuses %s', async (_, spoil, refusal) => {
  const folders = cloned();
  spoil(folders);
  await expect(check(folders.clone, ALL)).rejects.toThrow(refusal);
});

it.each(['check', 'compare', 'walk'])('makes %s exit 2 with no report', (command) => {
  expect(cli(cloned().clone.root, [command, '--require-branch', 'release'])).toMatchObject({
    status: 2,
    output: '--require-branch: the branch is main, not release.\n',
  });
});
