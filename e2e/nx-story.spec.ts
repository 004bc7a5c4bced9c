import { existsSync } from 'node:fs';
import { code, places } from '@nx-debt/testing';
import { bin } from './setup/install';
import { SCORES, nx, nxWorkspace, reportOf, resetTo, scoresOf } from './setup/nx-workspace';

const failedTasks = (output) =>
  [...output.split('Failed tasks:')[1].matchAll(/^- (\S+)/gm)].map((match) => match[1]);

describe.each([22, 24])('under Nx %i', (major) => {
  let folder;
  let generated;
  beforeAll(() => void (folder = nxWorkspace(major)));
  afterAll(() => nx(folder, 'daemon --stop'));

  it('the generators set a workspace up, and overwrite nothing the second time', () => {
    expect(nx(folder, 'g nx-debt:init')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Debt score: 15'),
    });
    expect(nx(folder, 'g nx-debt:config --project=ui').stdout).toContain('Debt score of ui: 4.');
    folder.write({ 'libs/ui/debt.config.mjs': `// Edited.\n${folder.read('libs/ui/debt.config.mjs')}` });
    expect(nx(folder, 'g nx-debt:config --all').status).toBe(0);
    expect(folder.read('libs/ui/debt.config.mjs')).toMatch(/^\/\/ Edited/);
    expect(existsSync(folder.path('apps/shop/admin/debt.config.mjs'))).toBe(true);
    generated = folder.commit('generate');

    for (const args of ['g nx-debt:init', 'g nx-debt:config --all']) expect(nx(folder, args).status).toBe(0);
    expect(folder.git('status', '--porcelain')).toBe('');
  });

  describe.each(['false', 'true'])('with NX_DAEMON=%s', (NX_DAEMON) => {
    const run = (args) => nx(folder.remove('.debt/report.json'), args, { NX_DAEMON });
    const branch = (files) => {
      folder.git('checkout', '-qB', 'topic');
      folder.write(files).commit();
    };
    beforeEach(() => resetTo(folder, generated));

    it("run-many prints one report, whose total is the CLI's", () => {
      const { status, output } = run('run-many -t debt');
      expect([status, output.match(/Debt score \d+/g)]).toEqual([0, ['Debt score 15']]);
      expect(scoresOf(reportOf(folder))).toEqual(SCORES);
      expect(reportOf(folder).files).toEqual(
        JSON.parse(bin(folder, 'nx-debt', ['check', '-f', 'json']).stdout).files,
      );
      expect(folder.read('.debt/report.md')).toContain('15');
      expect(folder.read('.debt/report.html')).toMatch(/^<!doctype html>/i);
      expect(folder.git('status', '--porcelain')).toBe('');
    });

    it('affected fails the project that adds debt, and shows the line', () => {
      branch({
        'libs/ui/menu.ts': `${code('menu')}// TODO: open on hover\n`,
        'apps/shop/cart.ts': code('cart'),
      });
      const { status, output } = run('affected -t debt --base=main');
      expect([status, failedTasks(output)]).toEqual([1, ['ui:debt']]);
      expect(output).toContain('libs/ui/menu.ts:13');
      expect(output).toContain(
        reportOf(folder)
          .rules.find(({ added }) => added > 0)
          .howTo.slice(0, 30),
      );
      expect(output).not.toContain('admin:debt-scan');
      expect(reportOf(folder)).toMatchObject({ kind: 'compare', delta: 1 });
    });

    it('affected passes a branch that only moves debt to another project', () => {
      folder.git('checkout', '-qB', 'topic');
      folder.move('libs/ui/button.ts', 'apps/shop/button.ts').commit();
      expect(run('affected -t debt').status).toBe(0);
      expect(reportOf(folder)).toMatchObject({ kind: 'compare', delta: 0, added: [], fixed: [] });
    });

    it('affected gates a file outside all projects', () => {
      branch({ 'scripts/deploy.ts': '// TODO: roll back\n' });
      expect(run('affected -t debt --base=main').status).toBe(1);
      expect(places(reportOf(folder).added)).toEqual(['scripts/deploy.ts:1 TODO']);
    });
  });
});
