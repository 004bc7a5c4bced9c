import { Folder, repository } from '@nx-debt/testing';
import { parse } from 'yaml';
import { planWorkflow } from './plan-workflow';

const plan = (host, files: Record<string, string>, root = new Folder().root) =>
  planWorkflow(host, root, (path) => files[path]);

const written = async (...args: Parameters<typeof plan>) => parse((await plan(...args)).file?.content ?? '');
const named = (packageManager: string) => ({ 'package.json': JSON.stringify({ packageManager }) });
const global = (name: string) => `npm install --global --force ${name}`;
const NPX = 'npx --no nx-debt ci';
const PNPM = [global('pnpm@10.2.0'), 'pnpm install --frozen-lockfile', 'pnpm exec nx-debt ci'];
const BERRY = { 'yarn.lock': '\n__metadata:\n' };
const YARN = ['yarn install --immutable', 'yarn run nx-debt ci'];

it.each([
  [{}, ['npm install --no-package-lock', NPX]],
  [{ 'package-lock.json': '' }, ['npm ci', NPX]],
  [
    { 'yarn.lock': '', 'package-lock.json': '', ...named('npm@10.0.0') },
    [global('npm@10.0.0'), 'npm ci', NPX],
  ],
  [{ 'pnpm-lock.yaml': '', ...named('pnpm@10.2.0+sha512.ab') }, PNPM],
  [{ 'pnpm-lock.yaml': '', 'node_modules/.modules.yaml': 'packageManager: pnpm@10.2.0\n' }, PNPM],
  [{ 'pnpm-lock.yaml': '', 'node_modules/.modules.yaml': '{"packageManager": "pnpm@10.2.0"}' }, PNPM],
  [{ 'yarn.lock': '' }, [global('yarn@1'), 'yarn install --frozen-lockfile', NPX]],
  [{ ...BERRY, ...named('yarn@4.1.0') }, [global('corepack@0.34'), ...YARN]],
  [{ ...BERRY, '.yarnrc.yml': 'yarnPath: .yarn/yarn.cjs' }, [global('yarn@1'), ...YARN]],
])('installs and runs with the package manager of %j', async (files, script) => {
  expect((await written('gitlab', files)).debt.script).toEqual(script);
});

it.each([
  [{ 'bun.lockb': '' }, 'this repository uses bun'],
  [{ 'pnpm-lock.yaml': '' }, 'which version of pnpm'],
  [BERRY, 'which version of yarn'],
  [{ '.nvmrc': '20.11.1' }, 'needs Node 20.19 or later, and .nvmrc asks for 20.11.1'],
])('refuses %j, where a job would not run', async (files, message) => {
  await expect(plan('github', files)).rejects.toThrow(message);
});

const RUNNING = process.versions.node.replace(/\..*/, '');
const engines = (node: string) => ({ 'package.json': JSON.stringify({ engines: { node } }) });

it.each([
  [{}, RUNNING, false],
  [{ '.nvmrc': '# ours\nv98.10\r\n', ...engines('99') }, '98.10', true],
  [{ '.nvmrc': 'lts/*\n' }, 'lts', true],
  [{ '.nvmrc': 'lts/jod\n' }, 'jod', true],
  [{ '.node-version': '98.2.0\n' }, '98.2.0', true],
  [{ '.tool-versions': 'python 3.12.0\nnodejs 98.2.0\n' }, '98.2.0', true],
  [{ 'package.json': '{"volta": {"node": "98.2.0"}}' }, '98.2.0', true],
  [{ 'mise.toml': '[tools]\nnode = "98.10"\n' }, '98.10', false],
  [engines('98.2.0'), '98.2.0', false],
  [engines('>=18'), RUNNING, false],
  [engines('^18.2 || ^96.1.0 || 98.x'), '98', false],
  [engines('>=16 <21'), '20', false],
])('takes the Node of %j', async (files, version, hasFile) => {
  expect((await written('gitlab', files)).debt.image).toBe(`node:${version}`);
  expect((await written('github', files)).jobs.debt.steps[1].with).toEqual(
    hasFile ? { 'node-version-file': Object.keys(files)[0] } : { 'node-version': version },
  );
});

it("installs at the packages' top, runs in the workspace, and writes for the default branch", async () => {
  const folder = repository({ 'js/my web/a': '' });
  folder.git('branch', '-m', '1.0');
  const files = { 'package.json': '{}', '../package-lock.json': '', '../../.nvmrc': '98' };
  const { file } = await plan('github', files, folder.path('js/my web'));
  const { on, jobs } = parse(file?.content ?? '');
  expect([file?.path, on.push.branches]).toEqual(['../../.github/workflows/debt.yml', ['1.0']]);
  expect(jobs.debt.steps).toMatchObject([
    { with: { 'persist-credentials': false } },
    { with: { 'node-version-file': '.nvmrc' } },
    { with: { path: 'js/my web/.debt/cache' } },
    { run: 'npm ci', 'working-directory': 'js' },
    { run: NPX, 'working-directory': 'js/my web' },
  ]);
  const script = async (others) => (await written('gitlab', others, folder.path('js/my web'))).debt.script;
  expect(await script(files)).toEqual(['cd js', 'npm ci', "cd './my web'", NPX]);
  expect(
    await script({ '../yarn.lock': '', '../package.json': named('yarn@4.1.0')['package.json'] }),
  ).toContain('yarn run --top-level nx-debt ci');
});

it.each(['${{ secrets.KEY }}', '$HOME', 'a*'])('writes no folder called %s into a workflow', async (name) => {
  const root = repository({ [`${name}/a`]: '' }).path(name);
  for (const host of ['github', 'gitlab']) await expect(plan(host, {}, root)).rejects.toThrow('read as code');
});

it('writes no default branch whose name is a pattern', async () => {
  const folder = repository();
  folder.git('branch', '-m', 'c++');
  await expect(plan('github', {}, folder.root)).rejects.toThrow('read as code');
});

it("starts no GitLab pipeline beside the tests', and shares neither cache nor token", async () => {
  const alone = await written('gitlab', {});
  expect([alone.workflow.rules.length, alone.debt.stage, alone.debt.rules]).toEqual([
    2,
    undefined,
    undefined,
  ]);
  const included = await written('gitlab', { '.gitlab-ci.yml': 'test:' });
  expect(included).toEqual({ debt: expect.objectContaining({ stage: '.post', needs: [] }) });
  for (const { cache, variables } of [alone.debt, included.debt]) {
    expect([cache.unprotect, cache.key]).toEqual([
      undefined,
      expect.stringContaining('$CI_COMMIT_REF_PROTECTED'),
    ]);
    expect(variables).toEqual({ FF_GIT_URLS_WITHOUT_TOKENS: 'true' });
  }
});

it('overwrites nothing', async () => {
  expect((await plan('github', { '.github/workflows/debt.yml': '' })).file).toBeUndefined();
  expect((await plan('gitlab', { '.gitlab-ci.yml': 'npx --no nx-debt ci' })).file).toBeUndefined();
  expect(await plan('gitlab', { '.gitlab-ci.yml': 'build:' })).toMatchObject({
    file: { path: '.gitlab/debt.yml' },
    lines: expect.arrayContaining([expect.stringContaining('`include:`')]),
  });
});

it('says what else a working gate needs', async () => {
  const said = async (planned) => (await planned).lines.join('\n');
  const api = repository({ 'api/a': '' }).path('api');
  const withWorkflow = (text: string) => said(plan('github', { '../.github/workflows/debt.yml': text }, api));
  expect(await withWorkflow('working-directory: web')).toContain('does not name api');
  expect(await withWorkflow('working-directory: api')).not.toContain('does not name');
});
