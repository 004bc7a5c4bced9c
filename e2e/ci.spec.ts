import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Folder, checkout, code, repository, run, slowIt, start } from '@nx-debt/testing';
import { parse } from 'yaml';
import { CodeHost, TOKEN, shallowClone } from '../tools/testing/code-host';
import { bin, install, linkFolder } from './setup/install';
import { NX_ENV, SET_UP, nx, nxWorkspace } from './setup/nx-workspace';

const DEBT = '// @ts-ignore\nexport const total: number = "1";\n';
const docs = readFileSync(join(checkout, 'docs/ci.md'), 'utf8');

let host: CodeHost;
beforeEach(async () => void (host = await new CodeHost().listen()));
afterEach(() => host.close());

const script = (folder: Folder, steps: string[], env: Record<string, string>) =>
  start('bash', ['-ec', steps.join('\n')], folder.root, {
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    ...env,
  }).ended;
const headings = () => host.comments.map(({ body }) => body.split('\n')[1]);

describe('the workflows of init', () => {
  let origin: Folder;
  beforeAll(() => {
    origin = install(
      repository({ 'package.json': { name: 'shop' }, '.gitignore': 'node_modules\n', 'src/old.ts': DEBT }),
    );
    for (const name of ['github', 'gitlab']) bin(origin, 'nx-debt', ['init', '--ci', name]);
    origin.commit();
  });
  beforeEach(() => void origin.git('switch', '-qC', 'topic', 'main'));

  /** Only a workflow's first job runs its install, which is slow. The others get the origin's packages. */
  function withoutInstall(folder: Folder, steps: string[]): string[] {
    linkFolder(origin.path('node_modules'), folder.path('node_modules'));
    return steps.filter((step) => step !== 'npm ci');
  }

  it('fail new debt on GitHub, pass its fix or its acceptance, and leave one comment', async () => {
    const { steps } = parse(origin.read('.github/workflows/debt.yml')).jobs.debt;
    const commands = steps.flatMap((step) => step.run ?? []);
    const job = (text: string, { installs = false } = {}) => {
      origin.write({ 'src/new.ts': text }).commit();
      const { sha, env } = host.pullRequest(origin, 'topic');
      const token = Object.fromEntries(Object.keys(steps.at(-1).env).map((name) => [name, TOKEN]));
      const folder = shallowClone(origin, sha);
      return script(folder, installs ? commands : withoutInstall(folder, commands), { ...env, ...token });
    };
    expect(await job(DEBT, { installs: true })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('file=src/new.ts,line=1'),
    });
    expect(headings()).toEqual([expect.stringContaining('gate failed')]);
    expect(await job(code('fixed'))).toMatchObject({ status: 0 });
    expect(headings()).toEqual([expect.not.stringContaining('gate failed')]);

    // The line is neither in the trial merge, which is all that the clone has, nor in the branch's last commit.
    origin.commit('Explain\n\nDebt-Accept: TS_IGNORE -- the types come next week');
    expect(await job(DEBT)).toMatchObject({ status: 0 });
    expect(host.comments).toMatchObject([{ body: expect.stringContaining('the types come next week') }]);
  });

  it('do so on GitLab, where the default branch fills the cache', async () => {
    const { script: steps, cache, artifacts } = parse(origin.read('.gitlab-ci.yml')).debt;
    host.self = { id: 9, login: 'project_5_bot', type: 'User' };
    const main = shallowClone(origin, 'main');
    const pushed = host.gitlab({
      CI_COMMIT_BRANCH: 'main',
      CI_COMMIT_BEFORE_SHA: origin.git('rev-parse', 'main~'),
    });
    expect(await script(main, steps, pushed)).toMatchObject({ status: 0 });

    const job = async (text: string) => {
      const folder = shallowClone(origin, origin.write({ 'src/new.ts': text }).commit());
      run('mkdir', ['.debt'], folder.root);
      linkFolder(main.path(cache.paths[0]), folder.path(cache.paths[0]));
      const env = host.mergeRequest(origin.git('rev-parse', 'main'), { NX_DEBT_GITLAB_TOKEN: TOKEN });
      const { status } = await script(folder, withoutInstall(folder, steps), env);
      const found = JSON.parse(folder.read(artifacts.reports.codequality)).map(
        ({ location }) => location.path,
      );
      return [status, found.sort(), folder.git('status', '--short')];
    };
    expect(await job(DEBT)).toEqual([1, ['src/new.ts', 'src/old.ts'], '']);
    expect(await job(code('fixed'))).toEqual([0, ['src/old.ts'], '']);
    expect(headings()).toEqual([expect.not.stringContaining('gate failed')]);
  });
});

it("gives nx affected the base and the comment, in the generator's workflow with the line from the docs", async () => {
  const origin = nxWorkspace('24', SET_UP);
  nx(origin, 'g nx-debt:init --ci=github');
  expect(origin.read('.github/workflows/debt.yml')).toContain('- run: npx --no nx-debt ci\n');
  origin.commit();
  origin.git('switch', '-qc', 'topic');
  const [, step = ''] = /- run: (.*--run.*)/.exec(docs) ?? [];
  const job = (text: string) => {
    origin.write({ 'libs/ui/new.ts': text }).commit();
    const { sha, env } = host.pullRequest(origin, 'topic');
    const folder = shallowClone(origin, sha);
    linkFolder(origin.path('node_modules'), folder.path('node_modules'));
    return script(folder, [step], { ...env, ...NX_ENV, GITHUB_TOKEN: TOKEN });
  };
  expect(await job('// TODO new\n')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('file=libs/ui/new.ts'),
  });
  expect(await job(code('fixed'))).toMatchObject({ status: 0 });
  expect(headings()).toEqual([expect.not.stringContaining('gate failed')]);

  origin.commit('Explain\n\nDebt-Accept: TODO -- planned for spring');
  expect(await job('// TODO new\n')).toMatchObject({ status: 0 });
  expect(host.comments).toMatchObject([{ body: expect.stringContaining('planned for spring') }]);
});

slowIt('gates Python under Turborepo, package by package, with the settings from the docs', () => {
  const block = (language: string) =>
    new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms').exec(docs)?.[1] ?? '';
  const folder = repository({
    'package.json': {
      name: 'top',
      packageManager: 'npm@10.0.0',
      workspaces: ['apps/*'],
      scripts: { debt: 'nx-debt compare' },
    },
    'apps/api/package.json': { name: 'api' },
    'apps/api/old.py': 'print(1)\n',
    'apps/jobs/package.json': { name: 'jobs' },
    'turbo.json': block('json'),
    'debt.config.mjs': block('js'),
    'sgconfig.yml': 'ruleDirs: [rules]',
    'rules/print.yml':
      'id: no-print\nlanguage: python\nmessage: Use the logger.\nrule: { pattern: print($$$A) }',
    '.gitignore': 'node_modules\n.turbo\n',
  });
  install(folder, 'turbo@2', '@ast-grep/cli').commit();
  folder
    .write({ 'apps/api/old.py': 'log(1)\n', 'apps/jobs/new.py': 'if failed:\n  print("why", cause)\n' })
    .commit();
  const env = { TURBO_SCM_BASE: 'HEAD~', TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' };
  expect(bin(folder, 'turbo', ['run', 'debt'], env)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('jobs adds more debt than it pays off'),
  });
});
