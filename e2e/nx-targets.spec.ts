import { code, places, slowIt } from '@nx-debt/testing';
import { bin } from './setup/install';
import {
  NX_JSON,
  PLUGIN,
  RULES,
  SCORES,
  SET_UP,
  nx,
  nxWorkspace,
  reportOf,
  resetTo,
  scoresOf,
} from './setup/nx-workspace';

const ADDS = { 'libs/ui/menu.ts': `${code('menu')}// TODO: open on hover\n` };

let folder;
let start;
beforeAll(() => {
  folder = nxWorkspace('24', SET_UP);
  start = folder.git('rev-parse', 'HEAD');
});
beforeEach(() => resetTo(folder, start));

const run = (args, env?) => nx(folder.remove('.debt/report.json'), args, env);
const scores = (args = 'run-many -t debt') => {
  const { status, output } = run(args);
  if (status !== 0) throw new Error(output);
  expect(output.match(/Debt score \d+/g)).toEqual([`Debt score ${reportOf(folder).score}`]);
  return scoresOf(reportOf(folder));
};
const affected = () => JSON.parse(nx(folder, 'show projects --affected --base=main --json').stdout).sort();

it("gives the same scores from Nx's cache, whole or in part", () => {
  expect(scores()).toEqual(SCORES);
  folder.remove('.debt');
  expect(scores()).toEqual(SCORES);
  expect(reportOf(folder).stats).toEqual({ files: 4, scanned: 1, cached: 3 });
  folder.write(ADDS).remove('.debt');
  expect(scores()).toEqual({ ...SCORES, ui: 5 });
});

slowIt('leaves other targets cached when the debt config or a variable that it reads changes', () => {
  const build = { command: 'node -v', cache: true, inputs: ['{projectRoot}/*.ts'] };
  const config = `export default { ...${JSON.stringify(RULES)}, projectName: process.env.TEAM };`;
  folder
    .remove('debt.config.json')
    .write({ 'debt.config.mjs': config, 'libs/ui/project.json': { name: 'ui', targets: { build } } });
  const replayed = (env?) =>
    run('run-many -t build,debt-scan -p ui --output-style=static', env).output.match(
      /(?<=ui:)[\w-]+(?=.*cache)/g,
    );
  replayed();
  folder.write({ 'debt.config.mjs': `${config}\n// A comment.\n` });
  expect([replayed(), replayed({ TEAM: 'web' })]).toEqual([['build'], ['build']]);
});

it('never counts the old shard of a project that is not selected, or gone', () => {
  scores();
  expect(scores('run-many -t debt -p ui,shop')).toEqual({ shop: 1, ui: 4 });
  expect(scores('run ui:debt')).toEqual({ ui: 4 });
  folder.remove('libs/ui');
  expect(scores()).toEqual({ admin: 2, shop: 1, workspace: 8 });
});

it('makes the root no project, whatever options its entry has', () => {
  folder.write({ 'nx.json': { ...NX_JSON, plugins: [{ plugin: PLUGIN, options: { rootProject: true } }] } });
  expect(JSON.parse(nx(folder, 'show projects --json').stdout).sort()).toEqual(['admin', 'shop', 'ui']);
});

it('works without batches', () => {
  expect(scores('run-many -t debt --batch=false --skip-nx-cache')).toEqual(SCORES);
  folder.write(ADDS);
  expect(run('affected -t debt --base=main --batch=false').status).toBe(1);
  expect(places(reportOf(folder).added)).toEqual(['libs/ui/menu.ts:13 TODO']);
});

describe('targets that are written by hand', () => {
  const targets = {
    'debt-scan': { executor: 'nx-debt:debt-scan' },
    debt: { executor: 'nx-debt:debt', dependsOn: ['debt-scan'] },
    audit: { executor: 'nx-debt:debt' },
  };
  beforeEach(() => void folder.write({ 'libs/ui/project.json': { name: 'ui', targets } }).commit());

  it('work beside the plugin', () => {
    expect(scores()).toEqual(SCORES);
    expect(scores('run-many -t audit')).toEqual({ ui: 4 });
    folder.write(ADDS);
    expect(run('affected -t audit --base=main').status).toBe(1);
    expect(reportOf(folder)).toMatchObject({ kind: 'compare', delta: 1 });

    folder.write({ 'nx.json': { ...SET_UP['nx.json'], targetDefaults: { audit: { cache: true } } } });
    expect(run('run ui:audit')).toMatchObject({
      status: 1,
      output: expect.stringContaining('ui:audit is cached'),
    });
  });

  it.each(['run ui:debt-scan', 'run-many -t audit'])('refuse `nx %s` without it', (args) => {
    folder.write({ 'nx.json': NX_JSON });
    expect(run(args)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/nx-debt\/plugin.*`nx g nx-debt:init`/),
    });
  });
});

it('counts the projects that depend on each', () => {
  folder.write({
    'apps/shop/project.json': { name: 'shop', implicitDependencies: ['ui'] },
    'apps/shop/admin/project.json': { name: 'admin', implicitDependencies: ['shop'] },
  });
  scores();
  expect(reportOf(folder).projects.map(({ name, dependents }) => [name, dependents])).toEqual([
    ['admin', 0],
    ['shop', 1],
    ['ui', 2],
    ['workspace', undefined],
  ]);
});

it('passes a branch that only moves debt to another project', () => {
  folder.move('libs/ui/button.ts', 'apps/shop/button.ts');
  expect(run('affected -t debt').status).toBe(0);
  expect(reportOf(folder)).toMatchObject({ kind: 'compare', delta: 0, added: [], fixed: [] });
});

it("shows the report in Nx's terse style, and beside another target on GitHub", () => {
  folder.write({
    ...ADDS,
    'libs/ui/project.json': { name: 'ui', targets: { lint: { executor: 'nx:noop' } } },
  });
  expect(run('run-many -t debt --output-style=summary').output.match(/Debt score \d+/g)).toEqual([
    'Debt score 16',
  ]);
  const { stdout } = run('affected -t lint debt --failOn=never -f github', {
    GITHUB_ACTIONS: 'true',
    CI: 'true',
  });
  expect(stdout.match(/^::warning.*menu\.ts/gm)).toHaveLength(1);
});

it('prints the whole of a report that is longer than a pipe holds', () => {
  folder.write({ 'libs/ui/many.ts': '// TODO\n'.repeat(3000) });
  expect(run('run-many -t debt -f sarif').stdout.match(/"ruleId"/g)).toHaveLength(3015);
});

it('honours --head, whatever the work tree holds', () => {
  const head = folder.write(ADDS).commit();
  folder.write({ 'libs/ui/menu.ts': code('menu') });
  expect(run(`affected -t debt --base=${start} --head=${head}`).status).toBe(1);
  expect(reportOf(folder)).toMatchObject({ delta: 1, head: { hash: head } });
});

it('passes options on, and applies the guards', () => {
  expect(run('run-many -t debt --reportFormat=sarif --output=.debt/debt.sarif').status).toBe(0);
  expect(JSON.parse(folder.read('.debt/debt.sarif')).runs[0].results).toHaveLength(15);
  const { status, output } = run('run-many -t debt --requireBranch=release');
  expect([status, output]).toEqual([1, expect.stringContaining('the branch is main, not release')]);
});

it('fails a deadline that has passed, with no file changed', () => {
  folder.write({
    'libs/ui/debt.config.json': { fileRules: [{ id: 'TODO', deadline: '2090-01-01' }] },
    '.debt/later.cjs': `globalThis.Date = class extends Date {
      constructor(...args) { super(...(args.length > 0 ? args : ['2090-01-02'])); }
    };`,
  });
  expect(scores()).toEqual(SCORES);
  const { status, output } = run('run-many -t debt', {
    NODE_OPTIONS: `--require ${folder.path('.debt/later.cjs')}`,
  });
  expect([status, output]).toEqual([1, expect.stringContaining('TODO is past its deadline of 2090-01-01')]);
  expect(output).toMatch(/ui:debt-scan.*cache/);
});

it('rescans when a file that a config extends changes, and affects only the projects under that config', () => {
  const costing = (debtScore) => ({ 'rules/ui.yaml': `fileRules: [{ id: TODO, debtScore: ${debtScore} }]` });
  folder.write({ 'libs/ui/debt.config.json': { extends: '../../rules/*.yaml' }, ...costing(2) }).commit();
  expect(scores().ui).toBe(8);
  folder.write(costing(3));
  expect(affected()).toEqual(['ui']);
  expect(run('run-many -t debt-scan').output).not.toMatch(/ui:debt-scan.*cache/);
  expect(scores().ui).toBe(12);
});

it('replays no shard after a change in a folder that a config lists', () => {
  folder.remove('debt.config.json').write({
    'debt.config.mjs': `import { readdirSync } from 'node:fs';
      const words = readdirSync(new URL('words', import.meta.url));
      export default { include: '**/*.ts', fileRules: [{ id: 'WORD', title: 'Word', debtScore: 1, text: words }] };`,
    'words/FIXME': '',
  });
  expect(run('run-many -t debt-scan').status).toBe(0);
  folder.write({ 'words/TODO': '' });
  expect(run('run-many -t debt-scan').status).toBe(0);
  expect(JSON.parse(bin(folder, 'nx-debt', ['report', '-f', 'json']).stdout).score).toBe(15);
});

it('sees a finding that a policy adds to a project that is not affected', () => {
  folder
    .write({
      'debt.config.json': { ...RULES, policies: [{ file: 'codingpolicy.yaml', debtScore: 10 }] },
      'codingpolicy.yaml':
        'register:\n  NeedsButton: ./needs-button.js\nrules:\n  NeedsButton: The shop needs the button\n',
      'needs-button.js': `module.exports = () =>
        require('node:fs').existsSync('libs/ui/button.ts') ? [] : [{ file: 'apps/shop/main.ts', text: 'no button' }];`,
    })
    .commit();
  expect(scores()).toEqual(SCORES);
  folder.remove('libs/ui/button.ts');
  expect(affected()).toEqual(['ui']);
  const { status, output } = run('affected -t debt --base=main');
  expect([status, places(reportOf(folder).added)]).toEqual([1, ['apps/shop/main.ts NeedsButton']]);
  expect(output).toContain('shop adds more debt than it pays off');
});

it("keeps Nx's graph working with a broken config, and fails the target with its cause", () => {
  folder.write({ 'libs/ui/debt.config.json': { fileRules: [{ id: 'TODO', debtscore: 2 }] } });
  expect(affected()).toEqual(['ui']);
  const { status, output } = run('run-many -t debt');
  expect([status, output.match(/Did you mean "debtScore"\?/g)?.length]).toEqual([1, 1]);
});
