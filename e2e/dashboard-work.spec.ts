import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkout, repository, run } from '@nx-debt/testing';
import { card, click, dashboard, open, press, rows, text } from './setup/dashboard';

// From a number to the work: projects, commits, lines of code and links to them.

const config = {
  include: ['**/*.ts'],
  fileRules: [{ id: 'TODO', title: 'Open note', debtScore: 1, text: 'TODO' }],
};
const notes = (count, lines = count) => '// TODO tidy\n'.repeat(count) + '\n'.repeat(lines - count);
const on = (day) => `2024-${day}T12:00:00Z`;
const WEB = 'https://github.com/acme/store';

function store(rest = {}) {
  const repo = repository(
    {
      'debt.config.json': { ...config, ...rest },
      'shop/project.json': { name: 'shop', implicitDependencies: ['ui'] },
      'shop/a.ts': notes(1, 400),
      'admin/project.json': { name: 'admin', implicitDependencies: ['shop'] },
      'admin/b.ts': notes(0, 10),
      'ui/project.json': { name: 'ui' },
      'ui/c.ts': notes(4, 50),
    },
    on('01-01'),
  );
  repo.git('remote', 'add', 'origin', 'https://ci:SECRET@github.com/acme/store.git');
  repo
    .write({ 'shop/a.ts': `${notes(1, 395)}${'// TODO pay\n'.repeat(5)}` })
    .commit('Rush the checkout', on('01-08'));
  repo.write({ 'ui/c.ts': notes(3, 50) }).commit('Close a note', on('01-09'));
  repo.commit('Mend the readme', on('01-10'));
  return repo;
}

const source = (url) => readFileSync(fileURLToPath(url), 'utf8');
const links = (within) => within.locator('a.host').evaluateAll((all) => all.map(({ href }) => href));

describe('a weekly walk', () => {
  let repo, url;
  beforeAll(() => (url = dashboard((repo = store()), ['walk', '--by', 'week'])));

  test('names the week, and the commits in it that moved the score', async () => {
    const page = await open(`${url}#view=trend`);
    const rush = repo.git('rev-parse', 'HEAD~2').slice(0, 8);
    expect(await rows(page, 'Added the most')).toEqual([
      `Week of Jan 8, 2024 3 commits up to Jan 10, 2024 +5 ${rush} Rush the checkout +4`,
    ]);
    expect(await links(card(page, 'Added the most'))).toEqual([`${WEB}/commit/${rush}`]);
    await page.getByRole('application').focus();
    await press(page, 'End');
    expect(await text(page.getByRole('tooltip'))).toBe(
      'Week of Jan 8, 2024 3 commits up to Jan 10, 2024 Total +4 9',
    );
    expect(await text(page.getByRole('main'))).not.toContain('Mend the readme');
    expect(await rows(page, 'Commits that moved the score')).toHaveLength(2);
  });

  test("gives each project's score, density and trend, and leads to its commits", async () => {
    const page = await open(`${url}#view=projects`);
    expect(await rows(page, 'Projects')).toEqual([
      'shop +5 400 15.0 6',
      'ui −1 50 60.0 3',
      'admin 0 10 0.0 0',
    ]);
    await click(page, 'link', 'Trend of ui');
    expect(await rows(page, 'Commits that moved the score')).toEqual([
      expect.stringMatching(/Close a note .* −1$/),
    ]);
  });

  test('names the repository and links to each line, without the token', async () => {
    const page = await open(`${url}#view=files&file=ui/c.ts`);
    expect(await text(page.getByRole('banner'))).toMatch(/^Technical debt store .*github\.com\/acme\/store/);
    expect((await rows(page, 'ui/c.ts'))[1]).toBe('2 Open note TODO // TODO tidy 1');
    expect((await links(card(page, 'ui/c.ts')))[1]).toBe(
      `${WEB}/blob/${repo.git('rev-parse', 'HEAD')}/ui/c.ts#L2`,
    );
    expect(source(url)).not.toContain('SECRET');
  });
});

test('shows the code of the revision that it reports on, and links only to committed lines', async () => {
  const repo = store().write({ 'ui/c.ts': '// TODO unsaved\n' });
  expect(source(dashboard(repo, ['walk']))).not.toContain('unsaved');
  const page = await open(`${dashboard(repo, ['check'])}#view=files&file=ui/c.ts`);
  expect(await rows(page, 'ui/c.ts')).toEqual(['1 Open note TODO // TODO unsaved 1']);
  expect(await links(page.getByRole('main'))).toEqual([]);

  repo.write({ 'admin/new.ts': 'start(); // TODO write the rest\n' });
  await open(dashboard(repo, ['compare', '--base', 'HEAD~3'], 1));
  const added = await links(card(page, 'Added'));
  expect([(await rows(page, 'Added')).length, added.length]).toEqual([6, 5]);
  expect(added[0]).toContain(`${repo.git('rev-parse', 'HEAD')}/shop/a.ts#L`);
  expect((await links(card(page, 'Fixed')))[0]).toContain(`${repo.git('rev-parse', 'HEAD~3')}/ui/c.ts#L`);
});

test.each([
  [{}, ['--no-code']],
  [{ dashboard: { code: false } }, []],
])('leaves the code out with %j %j', (rest, flags) => {
  const repo = store({ ...rest, policies: [{ file: 'codingpolicy.yaml' }] }).write({
    'codingpolicy.yaml': `import: [codingpolicyjs]\nrules: { R: { rule: RegExpRule, options: { regExp: /TODO.*/, includeFiles: '*/*.ts' } } }`,
  });
  for (const command of [['check'], ['walk']])
    expect(source(dashboard(repo, [...command, ...flags]))).not.toMatch(/TODO (tidy|pay)/);
  expect(source(dashboard(repo, ['compare', '--base', 'HEAD~3', ...flags], 1))).not.toMatch(
    /TODO (tidy|pay)/,
  );
});

test('a page without code still leads to each line', async () => {
  const page = await open(`${dashboard(store(), ['check', '--no-code'])}#view=files`);
  await click(page, 'link', /c\.ts/);
  expect((await rows(page, 'ui/c.ts'))[0]).toBe('1 Open note TODO 1');
  expect(await links(card(page, 'ui/c.ts'))).toHaveLength(3);
});

test('ranks a library that others use higher, by the graph that Nx left', async () => {
  const repo = store().write({ 'nx.json': {}, 'package.json': {}, '.gitignore': 'node_modules\n.nx\n' });
  symlinkSync(join(checkout, 'node_modules'), repo.path('node_modules'), 'junction');
  const names = async () => rows(await open(`${dashboard(repo, ['check'])}#view=projects`), 'Projects');
  expect(await names()).toEqual(['shop 400 15.0 6', 'ui 50 60.0 3', 'admin 10 0.0 0']);

  repo.write({ 'ui/c.ts': notes(5, 50) });
  const env = { NX_DAEMON: 'false', NX_NO_CLOUD: 'true' };
  expect(run(repo.path('node_modules/.bin/nx'), ['show', 'projects'], repo.root, env).status).toBe(0);
  expect(await names()).toEqual(['ui 50 100.0 5 2 15', 'shop 400 15.0 6 1 12', 'admin 10 0.0 0 0 0']);
});
