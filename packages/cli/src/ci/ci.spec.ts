import { readFileSync } from 'node:fs';
import { type Folder, built, cli, config, repository, rule, start } from '@nx-debt/testing';
import { CodeHost, TOKEN, shallowClone } from '../../../../tools/testing/code-host';

let host: CodeHost;
beforeEach(async () => void (host = await new CodeHost().listen()));
afterEach(() => host.close());

const ci = (folder: Folder, env: Record<string, string>, ...args: string[]) =>
  start(process.execPath, [built('nx-debt.js'), 'ci', ...args], folder.root, env).ended;

function change(text: string, settings = {}) {
  const origin = repository({
    ...config(settings),
    'old.ts': '// TODO old\n',
  });
  origin.git('switch', '-qc', 'topic');
  origin.write({ 'a.ts': text }).commit();
  const { sha, env } = host.pullRequest(origin, 'topic');
  return {
    folder: shallowClone(origin, sha),
    env: { ...env, GITHUB_TOKEN: TOKEN } as Record<string, string>,
  };
}

it('says what to run outside CI', () => {
  const { status, stderr } = cli(repository(config()).root, ['ci']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('`nx-debt compare`')]);
});

it('is strict unless it is told not to be, and keeps a report for a program whole', async () => {
  const { folder, env } = change('// debt-ignore-next-line TODO\nTODO();\n');
  const { status, stdout, stderr } = await ci(folder, env, '-f', 'json');
  expect([status, JSON.parse(stdout).base.ref]).toEqual([1, 'main']);
  expect(stderr).toContain('::warning file=a.ts,line=2');
  expect(readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8')).toContain('gives no reason');
  expect((await ci(folder, env, '--no-strict')).status).toBe(0);
});

it("fetches the request's own commits, and says so when it cannot and the gate fails", async () => {
  const origin = repository(config());
  origin.git('switch', '-qc', 'topic');
  for (const text of ['one', 'two', '// TODO new']) origin.write({ 'a.ts': text }).commit();
  const { sha, env } = host.pullRequest(origin, 'topic');
  const folder = shallowClone(origin, sha);
  expect((await ci(folder, env)).stderr).not.toContain('Debt-Accept');
  expect(folder.git('rev-list', '--count', 'HEAD^..HEAD^2')).toBe('3');

  const cutOff = shallowClone(origin, sha);
  cutOff.git('fetch', '-q', '--depth=2', 'origin', sha);
  cutOff.git('remote', 'remove', 'origin');
  const { status, stderr } = await ci(cutOff, env);
  expect([status, stderr]).toEqual([1, expect.stringContaining('a Debt-Accept line in them was not read')]);
});

it('has the verdict of a plain compare, with the config that init writes for it', () => {
  const folder = repository({ 'old.ts': 'fine();\n' });
  cli(folder.root, ['init', '--ci', 'github']);
  folder.commit();
  folder.write({ 'a.ts': '// debt-ignore-next-line ANY\nlet a: any;\n' });
  const { status, stdout } = cli(folder.root, ['compare']);
  expect([status, stdout]).toEqual([1, expect.stringContaining('gives no reason')]);
});

it.each([
  ['fine();', 0],
  ['// TODO new', 1],
])('leaves the verdict on %j to the gate when the API is down', async (text, code) => {
  host.intercept = (_, response) => response.writeHead(503).end();
  const { folder, env } = change(text);
  const { status, stderr } = await ci(folder, env);
  expect([status, stderr]).toEqual([code, 'Warning: The comment was not written. The API answered 503.\n']);
});

it('says in the summary when the job itself wrote debt, or had no change to judge', async () => {
  const { folder } = change('fine();');
  folder.write({ 'written.ts': '// TODO new\n', 'clean.ts': 'fine();\n' });
  const env = host.github('workflow_dispatch', {});
  await ci(folder, env);
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  expect(summary).toContain('there is no change to judge');
  expect(summary).toMatch(/This job changed `?written.ts`? after the checkout/);
});

it('keeps the token from the tools', async () => {
  const command = ['sh', '-c', 'test -f a.ts && echo "a.ts:1: token [$GITHUB_TOKEN]"; true'];
  const { folder, env } = change('fine();\n', {
    toolRules: [rule('TOOL', { tool: { command, format: 'lines' } })],
  });
  expect((await ci(folder, env)).stdout).toContain('token []');
  expect(host.comments).toHaveLength(1);
});

it('takes no report of an earlier run for that of --run', async () => {
  const { folder, env } = change('fine();');
  folder.write({ '.debt/report.json': { kind: 'compare', gate: { passed: true } } });
  const { status, stderr } = await ci(folder, env, '--run', 'exit 0');
  expect([status, stderr]).toEqual([2, expect.stringContaining('left no comparison')]);
  expect((await ci(folder, env, '--run', 'exit 0', '--no-strict')).stderr).toContain('cannot be used with');
});
