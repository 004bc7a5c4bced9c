import { pathToFileURL } from 'node:url';
import { Folder, repository } from '@nx-debt/testing';
import {
  card,
  click,
  dashboard,
  open,
  press,
  rows,
  settled,
  show,
  stats,
  text,
  views,
} from './setup/dashboard';

const config = {
  projectName: 'store',
  include: ['**/*.ts'],
  fileRules: [
    { id: 'TODO', title: 'Open note', debtScore: 1, text: 'TODO', deadline: '2024-02-15' },
    { id: 'OLD', title: 'Old call', debtScore: 5, text: 'old()', deadline: '2999-01-01' },
    { id: 'LATE', title: 'Late rule', debtScore: 10, text: 'late()', startTrackingDate: '2024-01-15' },
  ],
  adoptionRules: [{ id: 'NEW', text: 'fresh()' }],
  trackAdoptionMetrics: [{ id: 'calls', label: 'Fresh calls', debtRules: 'OLD', adoptionRules: 'NEW' }],
  walkConfig: { report: { packages: { libraries: 'libs/**' } } },
};
const notes = (count) => ({ 'apps/shop/main.ts': '// TODO\n'.repeat(count) });
const calls = (old) => ({
  'libs/ui/calls.ts': `${'old()\n'.repeat(old)}${'fresh()\n'.repeat(4 - old)}late()\n`,
});
const on = (day) => `2024-${day}T12:00:00Z`;

let repo, url, head;

beforeAll(() => {
  repo = repository(
    {
      'debt.config.json': config,
      CODEOWNERS: '/apps/ @shop\n/libs/ @design\n',
      'apps/shop/project.json': { name: 'shop' },
      'libs/ui/project.json': { name: 'ui' },
      ...notes(10),
      ...calls(4),
    },
    on('01-01'),
  );
  repo.write(notes(16)).commit('Rush the checkout', on('01-11'));
  repo.write(calls(2)).commit('Migrate two calls', on('01-21'));
  repo.write(notes(12)).commit('Close four notes', on('01-31'));
  head = repo.write(calls(1)).commit('Migrate one more', on('02-10'));
  url = dashboard(repo, ['walk', '--by', 'commit']);
});

const revisionsInView = async (page) => Number(/(\d+) revisions/.exec(await text(page.getByRole('main')))[1]);

test('the overview gives the revision, the score and where it is heading', async () => {
  const page = await open(url);
  expect(await views(page)).toEqual([
    'Overview',
    'Projects',
    'Trend',
    'Forecast',
    'Map',
    'Rules',
    'Files',
    'Owners',
    'Fix first',
    'Migrations',
  ]);
  expect(await text(page.getByRole('banner'))).toContain(`Revision ${head.slice(0, 8)} · Feb 10, 2024`);
  expect(await stats(page)).toEqual([
    'Debt score 27 from 14 findings',
    'Since Jan 1, 2024 −13 not counting rules that start later',
    'Zero at average pace May 3, 2024 Recent pace: Apr 4, 2024',
    'Files with debt 2 100% of 2 files',
  ]);
  expect(await rows(page, 'Deadlines')).toEqual([
    'Open note TODO 12 Feb 15, 2024 late',
    'Old call OLD 1 Jan 1, 2999 in time',
  ]);
});

test('ranks revisions by their own work, not by a rule that starts with them', async () => {
  const page = await open(`${url}#view=trend`);
  expect(await rows(page, 'Added the most')).toEqual([
    expect.stringMatching(/^Rush the checkout .* Jan 11, 2024 \+6$/),
  ]);
  expect(await rows(page, 'Paid off the most')).toEqual([
    expect.stringMatching(/^Migrate two calls .* −10$/),
    expect.stringMatching(/^Migrate one more .* −5$/),
    expect.stringMatching(/^Close four notes .* −4$/),
  ]);
  await click(page, 'link', 'Close four notes');
  expect(await rows(page, 'Change by rule')).toContain('Open note TODO 16 12 −4');
});

test.each([
  ['Rule', ['Open note TODO 10 12 +2', 'Late rule LATE no data 10 0', 'Old call OLD 20 5 −15']],
  ['Project', ['ui 20 15 −15', 'shop 10 12 +2']],
  ['Owner', ['@design 20 15 −15', '@shop 10 12 +2']],
  ['Package', ['libraries 20 15 −15']],
])('splits the trend by %s', async (split, expected) => {
  const page = await open(`${url}#view=trend`);
  await click(page, 'link', split);
  expect((await rows(page, `Change by ${split.toLowerCase()}`)).slice(0, expected.length)).toEqual(expected);
});

test("the projects' changes add up to the overview's, though a rule starts within the walk", async () => {
  const page = await open(url);
  expect((await stats(page))[1]).toContain('−13');
  await show(page, 'Projects');
  expect(await rows(page, 'Projects')).toEqual([
    expect.stringMatching(/^ui −15 /),
    expect.stringMatching(/^shop \+2 /),
  ]);
});

test.each([
  ['Costliest rules', 'Old call OLD', 'Files'],
  ['Fix first', /calls\.ts/, 'libs/ui/calls.ts'],
  ['Where the debt is', /^ui: score/, 'Folders and files'],
])("a link in the overview's %s leads to its findings, whichever owner is chosen", async (from, name, to) => {
  const page = await open(`${url}#owner=@shop`);
  await click(card(page, from), 'link', name);
  expect(await rows(page, to)).not.toEqual([]);
});

test.each(['trend', 'forecast'])(
  'the keyboard follows when a row of the %s scrolls the page',
  async (view) => {
    const page = await open(`${url}#view=${view}`, { width: 360 });
    await page.getByRole('link', { name: 'Old call' }).focus();
    await press(page, 'Enter');
    expect(await page.evaluate('[scrollY, document.activeElement.tagName]')).toEqual([0, 'MAIN']);
  },
);

test('a finger zooms the trend by dragging', async () => {
  const page = await open(`${url}#view=trend`, { width: 360 });
  const { x, y, width } = await page.locator('.u-over').boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...shares) =>
    session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: shares.map((share) => ({ x: x + width * share, y: y + 50 })),
    });
  await touch('touchStart', 0.5);
  await touch('touchMove', 0.7);
  await touch('touchMove', 0.98);
  await touch('touchEnd');
  await session.detach();
  expect(await revisionsInView(await settled(page))).toBe(3);
});

test('names the day on which a rule reached zero within a month, or else the month', async () => {
  const paid = repository({ 'debt.config.json': config, ...notes(2), ...calls(1) }, on('01-31'));
  paid.write({ ...notes(0), ...calls(0) }).commit('Pay off', on('02-06'));
  paid.commit('Mend the readme', on('02-27'));
  const page = await open(`${dashboard(paid, ['walk', '--by', 'month'])}#view=forecast`);
  expect(await rows(page, 'When each rule reaches zero')).toContain(
    'Open note TODO 0 Done on Feb 6, 2024 in time Done on Feb 6, 2024 in time Feb 15, 2024',
  );
  await show(page, 'Migrations');
  expect(await text(card(page, 'Migrations'))).toContain('Finished in February 2024');
});

test('the keyboard reads the chart, with a gap before a rule is tracked, and zooms it', async () => {
  const page = await open(`${url}#view=trend`);
  await click(page, 'link', 'Late rule LATE');
  expect(await text(card(page, 'Score of LATE'))).toContain('Tracking of LATE starts on Jan 21, 2024');
  await page.getByRole('application').focus();
  await press(page, 'Home', 'ArrowRight');
  expect(await text(page.getByRole('tooltip'))).toMatch(/^Jan 11, 2024 \w+ Rush the checkout LATE no data$/);
  await press(page, 'ArrowRight');
  expect(await text(page.getByRole('tooltip'))).toMatch(/LATE 10$/);
  await press(page, '+');
  expect(page.url()).toContain('from=2&to=4');
  await press(page, '+');
  expect(await revisionsInView(page)).toBe(2);
  expect(await text(page.getByRole('tooltip'))).toMatch(/^Jan 21, 2024 /);
  await press(page, '0');
  expect(await revisionsInView(page)).toBe(5);
});

test('dragging zooms; the range survives a reload, and Back undoes it', async () => {
  const page = await open(`${url}#view=trend`);
  const { x, y, width } = await page.locator('.u-over').boundingBox();
  await page.mouse.move(x + width / 2, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + width - 5, y + 50, { steps: 4 });
  await page.mouse.up();
  await settled(page);
  await page.reload();
  expect(await text(card(page, 'Total score'))).toContain('Jan 21, 2024 to Feb 10, 2024 · 3 revisions');
  expect(await text(card(page, 'Added the most'))).toContain('No revision in this range added debt.');
  await click(page, 'button', 'Earlier');
  expect(page.url()).toContain('from=2&to=4');
  await page.goBack();
  await page.goBack();
  expect(await revisionsInView(await settled(page))).toBe(5);
});

test('forecasts each rule at both paces, against its deadline', async () => {
  const page = await open(url);
  await show(page, 'Forecast');
  expect(await rows(page, 'When each rule reaches zero')).toEqual([
    'Total 27 May 3, 2024 Apr 4, 2024',
    'Open note TODO 12 Not falling late Not falling late Feb 15, 2024',
    'Late rule LATE 10 Not falling Not falling',
    'Old call OLD 5 Feb 23, 2024 in time Feb 20, 2024 in time Jan 1, 2999',
  ]);
  await click(page, 'link', 'Old call OLD');
  await card(page, 'Forecast: Old call').getByRole('application').focus();
  await press(page, 'End');
  expect(await text(page.getByRole('tooltip'))).toBe('Feb 23, 2024 Average pace 0');
});

test('shows how far a migration is and when it will end', async () => {
  const page = await open(`${url}#view=migrations`);
  expect(await rows(page, 'Migrations')).toEqual([
    'Fresh calls 75% done 3 migrated, 1 left Done at average pace: Feb 23, 2024 · Recent pace: Feb 20, 2024',
  ]);
  await page.getByRole('application').focus();
  await press(page, 'End', 'ArrowLeft');
  expect(await text(page.getByRole('tooltip'))).toMatch(/Fresh calls 50%$/);
});

test("a chosen owner gets their own trend, and a word where the figures are everyone's", async () => {
  const page = await open(`${url}#view=owners`);
  await click(page, 'link', '@shop');
  await show(page, 'Trend');
  expect(await rows(page, 'Paid off the most')).toEqual([expect.stringMatching(/^Close four notes .* −4$/)]);
  expect(await card(page, 'Not filtered').count()).toBe(0);
  for (const next of [
    () => click(page, 'link', 'Total'),
    () => show(page, 'Forecast'),
    () => show(page, 'Overview'),
  ]) {
    await next();
    expect(await text(card(page, 'Not filtered'))).toContain(
      'the whole report. They are not filtered by owner @shop.',
    );
  }
  await show(page, 'Trend');
  expect(await card(page, 'Score of @shop').count()).toBe(1);
});

test('says which commits it did not examine, and ranks their period as a whole', async () => {
  const walkConfig = { gitCommand: 'git tag' };
  const forked = repository({ 'debt.config.json': { ...config, walkConfig }, ...notes(1) }, on('02-01'));
  const release = (count, tag, day) =>
    forked.git('tag', tag, forked.write(notes(count)).commit(`Ship ${tag}`, on(day)));
  forked.git('tag', 'v1');
  forked.git('checkout', '-qb', 'patch');
  release(3, 'v2', '02-02');
  forked.git('checkout', '-q', 'main');
  release(7, 'v3', '02-03');
  forked.git('checkout', '-q', 'patch');
  release(9, 'v4', '02-04');
  const page = await open(`${dashboard(forked, ['walk'])}#view=trend`);
  expect(await text(card(page, 'Commits that moved the score'))).toContain(
    'Not examined: the commits of v2 to v3; v3 to v4.',
  );
  expect(await rows(page, 'Commits that moved the score')).toEqual([
    'not examined Commits up to Feb 3, 2024 v2 to v3 +4',
    expect.stringMatching(/Ship v2 v1 to v2 \+2$/),
    'not examined Commits up to Feb 4, 2024 v3 to v4 +2',
  ]);
});

test('ranks a file that changes often above one with a higher score', async () => {
  const busy = repository({ 'debt.config.json': config, 'big.ts': '// TODO\n'.repeat(5), 'busy.ts': '' });
  for (const count of [1, 2, 3]) busy.write({ 'busy.ts': '// TODO\n'.repeat(count) }).commit();
  const page = await open(`${dashboard(busy, ['walk', '--by', 'commit'])}#view=fix-first`);
  expect(await rows(page, 'Fix first')).toEqual(['busy.ts Open note 3 4 15', 'big.ts Open note 5 1 10']);
});

test('follows the system theme until the reader picks one', async () => {
  const page = await open(url, { dark: true });
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const chart = () => page.evaluate('document.querySelector("canvas").toDataURL()');
  const [dark, darkChart] = [await background(), await chart()];
  await click(page, 'button', 'Light theme');
  expect(await chart()).not.toBe(darkChart);
  await page.reload();
  expect([dark, await background()]).toEqual(['rgb(15, 18, 24)', 'rgb(245, 246, 248)']);
});

test('Back keeps the theme', async () => {
  const page = await open(url);
  await show(page, 'Files');
  await click(page, 'button', 'Dark theme');
  await page.goBack();
  await settled(page);
  expect(await page.evaluate('[location.hash, document.documentElement.dataset.theme]')).toEqual([
    '#view=overview&theme=dark',
    'dark',
  ]);
  await click(page, 'button', 'Light theme');
  await page.goForward();
  expect(await (await settled(page)).evaluate('document.documentElement.dataset.theme')).toBe('light');
});

test('no view is wider than a phone', async () => {
  const page = await open(url, { width: 360 });
  for (const view of await views(page)) {
    await show(page, view);
    expect([view, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([view, 360]);
  }
});

test('an address that makes no sense still opens', async () => {
  const page = await open(
    `${url}#view=trend&split=constructor&series=x&from=9&to=-1&series.sort=%&series.page=99`,
  );
  expect(await revisionsInView(page)).toBe(5);
  expect(await rows(page, 'Change by rule')).toHaveLength(3);
});

const shallowClone = (depth) => {
  const clone = new Folder();
  clone.git('clone', '-q', '--depth', `${depth}`, pathToFileURL(repo.root).href, '.');
  return dashboard(clone, ['walk', '--by', 'commit']);
};

test('says where a shallow history ends', async () => {
  const page = await open(`${shallowClone(3)}#view=trend`);
  const oldest = repo.git('rev-parse', 'HEAD~2').slice(0, 8);
  expect(await text(card(page, 'Total score'))).toContain(
    `This clone is shallow: its history ends at ${oldest}.`,
  );
});

test('one revision has no trend or forecast, and says how to get them', async () => {
  const page = await open(shallowClone(1));
  expect(await views(page)).toEqual([
    'Overview',
    'Projects',
    'Map',
    'Rules',
    'Files',
    'Owners',
    'Fix first',
    'Migrations',
  ]);
  expect(await text(card(page, 'One revision makes no trend'))).toContain('git fetch --unshallow');
});
