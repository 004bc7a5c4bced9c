import { cli, config, repository, rule } from '@nx-debt/testing';

const dryRun = (text) => {
  const folder = repository({
    ...config({ include: '*.txt', fileRules: [rule('R', { text: 'old', fix: 'new' })] }),
    'a.txt': text,
  });
  return { folder, ...cli(folder.root, ['fix', '--dry-run'], { CI: 'true' }) };
};

it("prints a patch that git applies, and in which no line is a CI runner's command", () => {
  const text = '::error::a\nold\n1\n2\n  ::error::b\n3\n4\n5\n6\n7\nold\n::error::c';
  const { folder, stdout } = dryRun(text);
  expect(stdout).not.toMatch(/^\s*::/m);
  folder.write({ patch: stdout }).git('apply', 'patch');
  expect(folder.read('a.txt')).toBe(text.replaceAll('old', 'new'));
});

it('escapes a command that a runner obeys anywhere in a line, and says so', () =>
  expect(dryRun('old ##[error]a\n')).toMatchObject({
    stdout: expect.not.stringContaining('##['),
    stderr: expect.stringContaining('it is escaped'),
  }));
