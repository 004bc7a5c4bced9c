import { Folder, built, run } from '@nx-debt/testing';

const command = built('codingpolicy-bin.js');
const codingpolicy = (folder: Folder, ...args: string[]) =>
  run(process.execPath, [command, ...args], folder.root);
const shell = (folder: Folder, script: string) =>
  run('bash', ['-o', 'pipefail', '-c', `"$0" "$1" ${script}`, process.execPath, command], folder.root);

const folder = new Folder({
  'codingpolicy.yaml': 'import: [codingpolicyjs]\nrules:\n  RegExpRule: { options: { regExp: /todo/ } }',
  'clean/a.js': '',
  'dirty/a.js': 'todo\n'.repeat(50_000),
});

it('exits with 0 when no error is found, and keeps --verbose out of stdout', () => {
  const { status, stdout, stderr } = codingpolicy(folder, '-v', '--root', 'clean');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Scan for RegExpRule passed \(elapsed \d+ms\)\n\n.* well done\n$/);
  expect(stderr).toContain('read source file: clean/a.js');
});

it('exits with 1 after all its output has gone through a pipe', () => {
  const { status, stdout } = shell(folder, '-r dirty | cat');
  expect(status).toBe(1);
  expect(stdout.match(/^dirty\/a.js todo$/gm)).toHaveLength(50_000);
  expect(stdout).toMatch(/failed with 50000 Errors\n$/);
});

it('keeps its verdict when the reader stops early', () => {
  expect(shell(folder, '| head -n 1')).toMatchObject({ status: 1, stderr: '' });
});

it.each([
  ['clean', 'codingpolicy: clean/codingpolicy.yaml: no such policy file'],
  ['--rot', "unknown option '--rot'"],
])('exits with 2 and no stack trace for %s', (argument, message) => {
  const { status, stdout, stderr } = codingpolicy(folder, argument);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it('exits with 2 when work that a rule left running throws', () => {
  const late = new Folder({
    'codingpolicy.yaml': 'register: { Late: late.js }\nrules: { Late: late }',
    'late.js': 'module.exports = () => { Promise.reject(new Error("late")); return [] }',
  });
  expect(codingpolicy(late)).toMatchObject({ status: 2, stderr: 'codingpolicy: late\n' });
});

it('says so when a policy has no rules', () => {
  const empty = new Folder({ 'codingpolicy.yaml': '' });
  expect(codingpolicy(empty)).toMatchObject({ status: 0, stderr: expect.stringContaining('has no rules') });
});

it('prints its version and help', () => {
  expect(codingpolicy(folder, '-V')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+/),
  });
  expect(codingpolicy(folder, '-h')).toMatchObject({ status: 0, stdout: expect.stringContaining('--root') });
});
