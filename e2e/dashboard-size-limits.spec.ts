import { TODO, code, config, repository, rule } from '@nx-debt/testing';
import { click, dashboard, open, rows, show, stats, text } from './setup/dashboard';

let repo;

beforeAll(() => {
  const fileRules = [TODO, rule('LONG', { maxLines: 10, budget: 500 })];
  repo = repository({ ...config({ fileRules }), 'a.ts': `// TODO\n${code('a', 109)}` });
  repo.write({ 'a.ts': `// TODO\n${code('a', 129)}` });
});

it('a check says lines over, apart from findings', async () => {
  const page = await open(dashboard(repo, ['check']));
  expect((await stats(page))[0]).toContain('from 1 finding and 120 lines over');
  expect((await rows(page, 'Costliest rules'))[0]).toContain('120 lines over');
  await show(page, 'Rules');
  expect((await rows(page, 'Rules'))[0]).toMatch(/budget: 500 lines over.* 120 lines over/);
  await show(page, 'Files');
  expect(await rows(page, 'Files')).toEqual(['a.ts 1 + 120 lines over 121']);
  await click(page, 'link', 'a.ts');
  expect((await rows(page, 'a.ts'))[0]).toMatch(/^whole file .*120 lines over/);
});

it('a compare says how many lines over were added', async () => {
  const page = await open(dashboard(repo, ['compare', '--revision', 'HEAD'], 1));
  expect((await stats(page))[1]).toContain('in 20 lines over');
  expect((await rows(page, 'Added'))[0]).toContain('20 lines over');
  expect(await text(page.locator('body'))).not.toMatch(/20 (findings|matches)/);
});
