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
  include: ['**/*.ts'],
  limits: { maxFileBytes: 1000 },
  fileRules: [
    { id: 'TODO', title: 'Open note', debtScore: 1, text: 'TODO', tags: 'notes', deadline: '2999-01-01' },
    { id: 'ANY', title: 'Untyped', debtScore: 5, text: 'any', howTo: 'Use `unknown`.', budget: 2 },
    { id: 'NONE', title: 'Unused', debtScore: 1, text: 'nowhere' },
  ],
};

let url;

beforeAll(() => {
  const repo = repository({
    'debt.config.json': config,
    CODEOWNERS: '/shop/ @sales\n',
    'shop/project.json': { name: 'shop' },
    'shop/cart/add.ts': '// TODO\nlet a: any;\n\nlet b: any;\n',
    'shop/cart/remove.ts': '// TODO\n// TODO\n',
    'shop/main.ts': '// TODO\n// debt-ignore-next-line ANY -- generated\nlet c: any;\n',
    'ui/project.json': { name: 'ui' },
    'ui/huge.ts': 'x'.repeat(2000),
  });
  url = dashboard(repo.write({ 'ui/button.ts': 'let d: any;\n' }), ['check'], 1);
});

const paths = async (page) => (await rows(page, 'Files')).map((row) => row.split(' ')[0]);

test('has only the views of one revision, and leads with a failed gate', async () => {
  const page = await open(url);
  expect(await views(page)).toEqual([
    'Overview',
    'Projects',
    'Map',
    'Rules',
    'Files',
    'Owners',
    'Fix first',
    'Not counted',
  ]);
  expect(await text(page.getByRole('banner'))).toContain('with uncommitted changes');
  expect(await rows(page, 'Gate failed')).toEqual(['ANY has 3 findings, over its budget of 2.']);
  expect((await stats(page))[0]).toBe('Debt score 19 from 7 findings; 1 more ignored');
  expect(await rows(page, 'Deadlines')).toEqual(['Open note TODO 4 Jan 1, 2999']);
  await click(page, 'link', /over its budget/);
  expect(await paths(page)).toEqual(['shop/cart/add.ts', 'ui/button.ts']);
});

test('leads from a rule to its files to their lines, with how to fix them', async () => {
  const page = await open(url);
  await show(page, 'Rules');
  await click(page, 'link', 'Untyped ANY');
  expect(await rows(page, 'Files')).toEqual([
    'shop/cart/add.ts shop @sales 2 10',
    'ui/button.ts ui (unowned) 1 5',
  ]);
  await click(page, 'link', /add\.ts/);
  expect(await rows(page, 'shop/cart/add.ts')).toEqual([
    '2 Untyped ANY let a: any; 5',
    '4 Untyped ANY let b: any; 5',
  ]);
  expect(await text(card(page, 'How to fix'))).toContain('Use unknown.');
  await click(page, 'link', 'Show all 3 findings');
  expect((await rows(page, 'shop/cart/add.ts'))[0]).toBe('1 Open note TODO // TODO 1');
});

test('the map goes down from project to folder and back up', async () => {
  const page = await open(`${url}#view=map`);
  expect(await rows(page, 'Projects')).toEqual(['shop 3 6 14', 'ui 1 1 5']);
  await page.getByTitle('shop/cart: score 13 in 2 files').getByText('cart').click();
  await settled(page);
  expect(await rows(page, 'Folders and files')).toEqual(['add.ts 1 3 11', 'remove.ts 1 2 2']);
  await click(page, 'link', 'Everything');
  expect(await rows(page, 'Projects')).toHaveLength(2);
});

test("choosing another project leaves the map's open folder", async () => {
  const page = await open(`${url}#view=map&project=shop&folder=shop/cart`);
  await page.getByLabel('Filter by project').selectOption('ui');
  expect(await rows(await settled(page), 'Folders and files')).toEqual(['button.ts 1 1 5']);
});

test("leads from a blocker's reason to its finding, which has no score", async () => {
  const fileRules = [
    { id: 'KEY', title: 'Secret', severity: 'blocker', text: 'SECRET', howTo: 'Revoke it.' },
  ];
  const folder = new Folder({ 'debt.config.json': { ...config, fileRules }, 'key.ts': 'login(SECRET);\n' });
  const page = await open(dashboard(folder, ['check'], 1));
  await click(page, 'link', /A blocker allows none/);
  await click(page, 'link', 'key.ts');
  expect(await rows(page, 'key.ts')).toEqual(['1 Secret KEY login(SECRET); blocker']);
  expect(await text(card(page, 'How to fix'))).toContain('Revoke it.');
});

test('keeps the search, the filters and the order in the address', async () => {
  const page = await open(`${url}#view=files`);
  await page.getByLabel('Filter by owner').selectOption('@sales');
  await page.getByLabel('Filter by tag').selectOption('notes');
  await page.getByRole('searchbox').pressSequentially('CART note');
  await click(page, 'button', 'File');
  await click(page, 'button', 'File');

  const shared = await open(page.url());
  expect(await paths(shared)).toEqual(['shop/cart/remove.ts', 'shop/cart/add.ts']);
  expect(await shared.getByRole('searchbox').inputValue()).toBe('CART note');
  expect(await text(shared.getByRole('status'))).toBe('Score 3 · 3 findings in 2 files');
  await shared.getByLabel('Filter by project').selectOption('ui');
  expect(await text(card(await settled(shared), 'Files'))).toContain('Nothing matches the filters.');
  await click(shared, 'link', 'Clear filters');
  expect(await paths(shared)).toHaveLength(4);
});

test('works by keyboard alone', async () => {
  const page = await open(url);
  await press(page, 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter', '/');
  await page.keyboard.type('button');
  expect(await paths(await settled(page))).toEqual(['ui/button.ts']);
  await page.getByRole('link', { name: 'button.ts' }).focus();
  await press(page, 'Enter');
  expect(await rows(page, 'ui/button.ts')).toEqual(['1 Untyped ANY let d: any; 5']);
  expect(await page.evaluate('document.activeElement.closest("main") !== null')).toBe(true);
});

test('lists what the score leaves out', async () => {
  const page = await open(`${url}#view=not-counted`);
  expect(await rows(page, 'Skipped files')).toEqual([expect.stringMatching(/^ui\/huge\.ts \w/)]);
  expect(await rows(page, 'Ignored findings')).toEqual(['shop/main.ts:3 ANY']);
});

test('shows whole file names and every column on a tablet, and links as links', async () => {
  const name = 'product-recommendation-carousel.component.ts';
  const repo = repository({
    'debt.config.json': config,
    CODEOWNERS: '/libs/ @acme/storefront-checkout-team @acme/platform-team\n',
    'libs/recommendations/project.json': { name: 'storefront-feature-recommendations' },
    [`libs/recommendations/src/lib/carousel/${name}`]: '// TODO\n',
    'main.ts': '// TODO\n',
  });
  const page = await open(`${dashboard(repo, ['check'])}#view=files`, { width: 720 });
  const link = page.getByRole('link', { name });
  const layout = await link.evaluate((it) => {
    const range = it.ownerDocument.createRange();
    range.selectNode(it.querySelector('.muted').nextSibling);
    const { scrollWidth, clientWidth } = it.closest('.scroller');
    return {
      isCut: range.getBoundingClientRect().left < it.closest('td').getBoundingClientRect().left,
      overflow: scrollWidth - clientWidth,
      line: it.ownerDocument.defaultView.getComputedStyle(it).textDecorationLine,
    };
  });
  expect(layout).toEqual({ isCut: false, overflow: 0, line: 'underline' });
});

describe('with many files, outside git', () => {
  const files = Array.from({ length: 120 }, (_, index) => [`f${index + 1}.ts`, '// TODO\n']);
  const folder = new Folder({ 'debt.config.json': config, ...Object.fromEntries(files) });

  test('shows a page of rows at a time, in natural order', async () => {
    const page = await open(`${dashboard(folder, ['check'])}#view=files&files.sort=File`);
    expect(await text(page.getByRole('banner'))).toContain('No git revision');
    await click(page, 'button', 'Next');
    expect(await paths(page)).toEqual(files.slice(50, 100).map(([path]) => path));
    await page.getByRole('searchbox').fill('f1');
    expect((await paths(await settled(page)))[0]).toBe('f1.ts');
  });

  test.each(['files', 'fix-first'])('comes back from a file to the same page and row of %s', async (view) => {
    const page = await open(`${dashboard(folder, ['check'])}#view=${view}`);
    await click(page, 'button', 'Next');
    const link = page.locator('tbody a').nth(30);
    await link.focus();
    const place = () => page.evaluate('[location.hash, scrollY, document.activeElement.textContent]');
    await settled(page);
    const before = await place();
    expect(before[1]).toBeGreaterThan(0);
    for (const goBack of [() => page.goBack(), () => click(page, 'link', 'Back to the list')]) {
      await press(page, 'Enter');
      expect(await rows(page, before[2])).toHaveLength(1);
      await goBack();
      await settled(page);
      expect(await place()).toEqual(before);
    }
  });

  test('starts the next page at its first row, and finds a row again after a reload', async () => {
    const page = await open(`${dashboard(folder, ['check'])}#view=files`);
    const link = (index) => page.locator('tbody a').nth(index);
    const isInView = async (index) => {
      const { y } = await link(index).boundingBox();
      return y >= 0 && y < page.viewportSize().height;
    };
    await click(page, 'button', 'Next');
    expect(await isInView(0)).toBe(true);
    expect(await page.evaluate('document.activeElement.className')).toBe('scroller');

    const name = await text(link(40));
    await click(page, 'link', name);
    await page.reload();
    await settled(page);
    await page.goBack();
    await settled(page);
    expect([await isInView(40), await page.evaluate('document.activeElement.textContent')]).toEqual([
      true,
      name,
    ]);
  });

  test('keeps the totals whole when --limit-top cuts the list', async () => {
    const page = await open(`${dashboard(folder, ['check', '--limit-top', '5'])}#view=rules`);
    expect(await text(page.getByRole('main'))).toContain('Only the worst 5 of 120 files are listed');
    expect((await rows(page, 'Rules'))[0]).toMatch(/^Open note TODO .* 120 120$/);
  });
});

test('a workspace without debt says so', async () => {
  const page = await open(dashboard(repository({ 'debt.config.json': config, 'a.ts': '' }), ['check']));
  expect(await views(page)).toEqual(['Overview', 'Rules']);
  expect(await rows(page, 'No debt found')).toEqual(['3 rules found nothing in 1 file.']);
});
