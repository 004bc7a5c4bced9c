import { readFileSync } from 'node:fs';
import { type Folder, TODO, built, cli, config, repository, rule, start } from '@nx-debt/testing';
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

it("judges the commit, whose tools get the checkout's packages and ignored files", async () => {
  const script = 'test -f a.ts || exit 0; test -f built/a -a -f node_modules/b/a || echo "a.ts:1: missing"';
  const tool = { command: ['sh', '-c', script], format: 'lines' };
  const { folder, env } = change('// TODO new\n', { toolRules: [rule('TOOL', { tool })] });
  folder.write({ '.git/info/exclude': 'built\nnode_modules', 'built/a': 'made', 'node_modules/b/a': 'made' });
  folder.write({ 'written.ts': '// TODO new\n', 'a.ts': 'fine();\n' });
  const { added, warnings } = JSON.parse((await ci(folder, env, '-f', 'json')).stdout);
  expect([added, warnings]).toMatchObject([
    [{ path: 'a.ts', rule: 'TODO' }],
    [expect.stringContaining('An earlier step changed files')],
  ]);
  expect((await ci(folder, env, '--run', 'echo "$NX_HEAD"')).stdout).toBe(`${env.GITHUB_SHA}\n`);
});

it("takes down an earlier verdict when a run crashes, and names each run's commit", async () => {
  const { folder, env } = change('fine();');
  await ci(folder, env);
  const commit = `Commit ${folder.git('rev-parse', 'HEAD^2')}\n`;
  const comment = (text: string) => [{ body: expect.stringMatching(new RegExp(`${text}.*${commit}`, 's')) }];
  expect(host.comments).toMatchObject(comment('gate passed'));
  folder.remove('debt.config.json').write({ 'debt.config.cjs': 'process.exit(0);' });
  expect((await ci(folder, env)).status).toBe(2);
  expect(host.comments).toMatchObject(comment('No verdict'));
});

it('fails on the default branch what `check` fails in the commit', async () => {
  const folder = repository({ ...config({ fileRules: [{ ...TODO, budget: 1 }] }), 'a.ts': '// TODO\n' });
  const env = host.github('workflow_dispatch', {});
  const summary = () => readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  folder.write({ 'written.ts': '// TODO\n' });
  expect([(await ci(folder, env)).status, summary()]).toEqual([
    0,
    expect.stringContaining('no change to judge'),
  ]);
  folder.commit();
  const { status, stderr } = await ci(folder, env);
  const reason = expect.stringContaining('over its budget of 1');
  expect([status, stderr, summary()]).toEqual([1, reason, reason]);

  const request = { pull_request: { head: { sha: folder.git('rev-parse', 'HEAD') }, base: { ref: 'main' } } };
  for (const other of [
    host.github('pull_request_target', request),
    host.github('workflow_run', {}, 'f'.repeat(40)),
  ])
    expect((await ci(folder, other, '--base', 'HEAD')).status).toBe(0);
});

it("fetches with the step's token, from its own server only, and shows no credential", async () => {
  const folder = repository(config());
  folder.write({ 'a.ts': '' }).commit();
  const sent: unknown[] = [];
  host.intercept = (_, response) => sent.push(response.writeHead(401).end().req.headers.authorization);
  const { origin } = new URL(host.address);
  folder.git('remote', 'add', 'origin', `${origin.replace('//', '//in-the-address@')}/shop.git`);
  const env = { ...host.github('push', { before: 'f'.repeat(40), forced: true }), no_proxy: '127.0.0.1' };
  const firstHeader = async (GITHUB_SERVER_URL: string) => {
    sent.length = 0;
    const { output } = await ci(folder, { ...env, GITHUB_TOKEN: TOKEN, GITHUB_SERVER_URL });
    expect(output).toContain('git fetch failed');
    expect(output).not.toContain('in-the-address');
    return sent[0];
  };
  const header = `Basic ${btoa(`x-access-token:${TOKEN}`)}`;
  expect(await firstHeader(origin)).toBe(header);
  expect(folder.read('.git/config')).not.toContain('extraheader');
  expect(await firstHeader(`${origin}/other`)).not.toBe(header);
  folder.git('config', `http.${origin}/.extraheader`, 'Authorization: kept');
  expect(await firstHeader(origin)).toBe('kept');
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
