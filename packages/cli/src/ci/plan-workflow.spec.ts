import { Folder, repository } from '@nx-debt/testing';
import { parse } from 'yaml';
import { planWorkflow } from './plan-workflow';

const plan = (host, files: Record<string, string>, root = new Folder().root) =>
  planWorkflow(host, root, (path) => files[path]);

it.each([
  [{}, 'npm install', 'npx --no'],
  [{ 'package-lock.json': '' }, 'npm ci', 'npx --no'],
  [{ 'pnpm-lock.yaml': '' }, 'pnpm install --frozen-lockfile', 'pnpm exec'],
  [{ 'yarn.lock': '' }, 'yarn install --frozen-lockfile', 'yarn run'],
  [{ 'yarn.lock': '\n__metadata:\n' }, 'yarn install --immutable', 'yarn run'],
  [
    { 'yarn.lock': '', 'package-lock.json': '', 'package.json': '{"packageManager":"npm@10.0.0"}' },
    'npm ci',
    'npx --no',
  ],
])('installs and runs with the package manager of %j', async (files, install, exec) => {
  const { file } = await plan('gitlab', files);
  expect(parse(file?.content ?? '').debt.script.slice(-2)).toEqual([install, `${exec} nx-debt ci`]);
});

it('refuses a package manager that it does not know', async () => {
  await expect(plan('github', { 'bun.lockb': '' })).rejects.toThrow('this repository uses bun');
});

it("writes at the top for a workspace in a subfolder, and for the repository's default branch", async () => {
  const folder = repository({ 'my web/a': '' });
  folder.git('branch', '-m', '1.0');
  const { file } = await plan('github', { '../pnpm-lock.yaml': '' }, folder.path('my web'));
  const { on, jobs } = parse(file?.content ?? '');
  expect([file?.path, on.push.branches]).toEqual(['../.github/workflows/debt.yml', ['1.0']]);
  expect(jobs.debt.defaults.run['working-directory']).toBe('my web');
  expect(jobs.debt.steps).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ with: expect.objectContaining({ path: 'my web/.debt/cache' }) }),
      { run: 'pnpm install --frozen-lockfile' },
    ]),
  );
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
  const withPipeline = (text: string) => said(plan('gitlab', { '.gitlab-ci.yml': text }));
  expect(await withPipeline('build:')).toContain('no longer blocks a merge');
  expect(await withPipeline('only: [merge_requests]')).not.toContain('no longer blocks a merge');

  const api = repository({ 'api/a': '' }).path('api');
  const withWorkflow = (text: string) => said(plan('github', { '../.github/workflows/debt.yml': text }, api));
  expect(await withWorkflow('working-directory: web')).toContain('does not name api');
  expect(await withWorkflow('working-directory: api')).not.toContain('does not name');
});
