import { TODO, cli, config, repository, rule } from '@nx-debt/testing';

const files = {
  ...config({
    fileRules: [TODO, rule('OLD', { text: 'old()', tags: 'calls' })],
    adoptionRules: [rule('NEW', { text: 'fresh()' })],
    trackAdoptionMetrics: [{ id: 'm', label: 'Fresh calls', debtRules: 'OLD', adoptionRules: 'NEW' }],
  }),
  'a.ts': 'old(); fresh(); // TODO',
};

it.each([
  [false, ['check', '-r', 'TODO']],
  [false, ['check', '-r', 'TODO', '-f', 'markdown']],
  [false, ['walk', '-r', 'TODO', '--by', 'commit']],
  [true, ['walk', '-r', 'OLD', '--by', 'commit']],
  [true, ['check', '-t', 'calls']],
  [true, ['check', '-r', 'TODO', '-f', 'json']],
])('shows a migration: %s for %j', (isShown, args) => {
  const folder = repository(files);
  folder.commit();
  const { status, stdout } = cli(folder.root, args);
  expect([status, stdout.includes('Fresh calls')]).toEqual([0, isShown]);
});
