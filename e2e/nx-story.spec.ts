import { code, places, quickOrAll, slowIt } from '@nx-debt/testing';
import { bin } from './setup/install';
import { SCORES, SET_UP, nx, nxWorkspace, reportOf, resetTo, scoresOf } from './setup/nx-workspace';

const failedTasks = (output) =>
  [
    ...output
      .split('Failed tasks:')[1]
      .split(' NX ')[0]
      .matchAll(/^- (\S+)/gm),
  ].map((match) => match[1]);

function graphWithoutOurTargets(folder) {
  const { graph } = JSON.parse(nx(folder, 'graph --print').stdout);
  for (const name of Object.keys(graph.nodes))
    for (const target of ['debt', 'debt-scan']) delete graph.nodes[name].data.targets[target];
  return graph;
}

describe.each(quickOrAll(['24'], ['22.7.0', '23', '24']))('under Nx %s', (version) => {
  let folder;
  let generated;
  beforeAll(() => void (folder = nxWorkspace(version)));
  afterAll(() => nx(folder, 'daemon --stop'));

  it('the generators set a workspace up, and change nothing in its project graph but our targets', () => {
    const before = graphWithoutOurTargets(folder);
    expect(Object.keys(before.nodes).sort()).toEqual(['admin', 'shop', 'ui']);
    expect(nx(folder, 'g nx-debt:init')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Debt score: 15'),
    });
    expect(nx(folder, 'g nx-debt:config --project=ui').stdout).toContain('Debt score of ui: 4.');
    expect(graphWithoutOurTargets(folder)).toEqual(before);
    generated = folder.commit('generate');
  });

  // The other files test the newest Nx without its daemon.
  describe.each(quickOrAll(['true'], ['false', 'true']))('with NX_DAEMON=%s', (NX_DAEMON) => {
    const run = (args) => nx(folder.remove('.debt/report.json'), args, { NX_DAEMON });
    const branch = (files) => {
      folder.git('checkout', '-qB', 'topic');
      folder.write(files).commit();
    };
    beforeEach(() => resetTo(folder, generated));

    it("run-many prints one report from one process, whose total is the CLI's", () => {
      const { status, output } = run('run-many -t debt');
      expect([status, output.match(/Debt score \d+/g)]).toEqual([0, ['Debt score 15']]);
      expect(output).toContain('3 tasks with nx-debt:debt\n');
      expect(scoresOf(reportOf(folder))).toEqual(SCORES);
      expect(reportOf(folder).files).toEqual(
        JSON.parse(bin(folder, 'nx-debt', ['check', '-f', 'json']).stdout).files,
      );
      expect(folder.read('.debt/report.md')).toContain('15');
      expect(folder.read('.debt/report.html')).toMatch(/^<!doctype html>/i);
      expect(folder.git('status', '--porcelain')).toBe('');
    });

    it('affected fails the project that adds debt, shows the line once, and passes it once accepted', () => {
      branch({
        'libs/ui/menu.ts': `${code('menu')}// TODO: open on hover\n`,
        'apps/shop/cart.ts': code('cart'),
      });
      const { status, output } = run('affected -t debt --base=main');
      expect([status, failedTasks(output)]).toEqual([1, ['ui:debt']]);
      expect(output.match(/libs\/ui\/menu\.ts:13/g)).toHaveLength(1);
      expect(output).toContain(
        reportOf(folder)
          .rules.find(({ added }) => added > 0)
          .howTo.slice(0, 30),
      );
      expect(output).not.toContain('admin:debt-scan');
      expect(reportOf(folder)).toMatchObject({ kind: 'compare', delta: 1 });

      folder.commit('Keep the note\n\nDebt-Accept: TODO -- hover needs a design');
      expect(run('affected -t debt --base=main')).toMatchObject({
        status: 0,
        output: expect.stringContaining('hover needs a design'),
      });
      expect(places(reportOf(folder).accepted)).toEqual(['libs/ui/menu.ts:13 TODO']);
    });

    it('affected gates a file outside all projects', () => {
      branch({ 'scripts/deploy.ts': '// TODO: roll back\n' });
      const { status, output } = run('affected -t debt --base=main');
      expect([status, output.match(/scripts\/deploy\.ts:1/g)]).toEqual([1, ['scripts/deploy.ts:1']]);
      expect(places(reportOf(folder).added)).toEqual(['scripts/deploy.ts:1 TODO']);

      folder.commit('Keep the note\n\nDebt-Accept: TODO -- nothing to roll back yet');
      expect(run('affected -t debt --base=main').status).toBe(0);
      expect(folder.read('.debt/report.md')).toContain('nothing to roll back yet');
    });

    it("a run with no task has its own NX_BASE and NX_HEAD, not an earlier command's", () => {
      folder.write({ 'scripts/deploy.ts': '// TODO: roll back\n', '.git/info/exclude': '.env\n' }).commit();
      folder.git('branch', '-f', 'früher', 'HEAD~1');
      // A failed gate may end the daemon, so each case starts its own.
      const verdictAfterAnother = (env, args = 'affected -t debt') => {
        nx(folder, 'daemon --stop');
        const earlier = { NX_DAEMON, NX_BASE: 'HEAD', NX_HEAD: 'HEAD~1' };
        expect(nx(folder, 'affected -t debt --base=HEAD --head=HEAD~1', earlier).status).toBe(0);
        const { status, output } = nx(folder.remove('.debt/report.json'), args, { NX_DAEMON, ...env });
        return `${status} ${/Cannot tell which change.*/.exec(output)?.[0] ?? reportOf(folder).base.ref}`;
      };
      const given = verdictAfterAnother({ MESSAGE: 'Stop using NX_HEAD=HEAD~1', NX_BASE: 'früher' });
      folder.write({ '.env': 'NX_BASE="${OLDER}~1"\n' });
      const fromFile = verdictAfterAnother({ OLDER: 'HEAD' });
      folder.remove('.env');
      const byFlags = verdictAfterAnother({}, 'affected -t debt --base=früher --head=HEAD');

      // The daemon of Nx 22 takes a command's variables, but never drops one.
      const isRefused = version.startsWith('22.') && NX_DAEMON === 'true';
      const expected = (base) =>
        isRefused
          ? `1 Cannot tell which change to judge: under the daemon of Nx 22, NX_BASE=${base} and NX_HEAD=HEAD~1 may be left from an earlier command. Pass --base and --head, or set NX_DAEMON=false.`
          : `1 ${base}`;
      expect([given, fromFile, byFlags]).toEqual([expected('früher'), expected('HEAD~1'), '1 früher']);
    });
  });
});

// Nx 22 itself is left to `test:all`, so this gives the newest its number.
it('under the daemon of Nx 22, a run with no task refuses to take its base from NX_BASE', () => {
  const folder = nxWorkspace('24', SET_UP);
  const path = 'node_modules/nx/package.json';
  const manifest = { ...JSON.parse(folder.read(path)), version: '22.7.0' };
  folder.remove(path).write({ [path]: manifest });
  const result = nx(folder, 'affected -t debt', { NX_DAEMON: 'true', NX_BASE: 'HEAD' });
  nx(folder, 'daemon --stop');
  expect(result).toMatchObject({
    status: 1,
    output: expect.stringContaining('NX_BASE=HEAD may be left from an earlier command'),
  });
});

slowIt('under an Nx before 22.7, init and a run with or without a task name the version needed', () => {
  // npm refuses the pair, where pnpm and Yarn only warn.
  const folder = nxWorkspace('22.6', SET_UP, ['--legacy-peer-deps']);
  for (const args of ['g nx-debt:init', 'run-many -t debt', 'affected -t debt'])
    expect({ args, ...nx(folder, args) }).toMatchObject({
      args,
      status: 1,
      output: expect.stringContaining('needs Nx 22.7 or later'),
    });
});
