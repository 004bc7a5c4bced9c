import { existsSync } from 'node:fs';
import { Folder, checkout } from '@nx-debt/testing';
import { eventually } from '../../tools/testing/eventually';
import { launchBrowser } from '../setup/browser';
import { startVSCode, succeed } from './code-server';
import { shop } from './shop';

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

it('starts only once the workspace is trusted, and shows, explains and ignores a typed finding', async () => {
  const [folder, vsix] = [shop(), new Folder().path('nx-debt.vsix')];
  succeed('npm', ['run', 'vsix', '--', vsix], checkout);
  const { url, stop } = await startVSCode(vsix);
  cleanUps.push(stop);
  const browser = await launchBrowser();
  cleanUps.push(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 620 } });
  page.setDefaultTimeout(60_000);
  await page.route(
    (it) => it.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  const statusBar = page.locator('.statusbar');
  const says = (text: string) => statusBar.getByText(text, { exact: true }).waitFor();

  await page.goto(`${url}?folder=${folder.path('shop')}`);
  await says('Restricted Mode');
  await page.getByRole('treeitem', { name: 'src' }).click();
  await page.getByRole('treeitem', { name: 'cart.ts' }).dblclick();
  await page.locator('.view-line', { hasText: 'TODO' }).waitFor();
  expect([await statusBar.getByText('Debt').count(), existsSync(folder.path('shop/.debt'))]).toEqual([
    0,
    false,
  ]);

  await statusBar.getByText('Restricted Mode').click();
  await page.getByRole('button', { name: 'Trust', exact: true }).click();
  await says('Debt 0');
  await page
    .locator('.monaco-modal-editor-block')
    .getByRole('button', { name: /^Close/ })
    .click();
  await page
    .locator('.part.auxiliarybar')
    .getByRole('button', { name: /^(Hide|Close)/ })
    .first()
    .click();
  await page.locator('.squiggly-hint').waitFor({ state: 'attached' });

  await page.locator('.view-line', { hasText: 'TODO' }).click();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('export const discount = (coupon: any) => coupon.percent / 100;');
  await page.locator('.squiggly-error').waitFor({ state: 'attached' });
  await statusBar.getByText(/Debt \+\d/).waitFor();
  await page.keyboard.press('Control+Shift+M');
  await page.locator('.markers-panel').getByText('nx-debt').waitFor();
  await page.locator('.view-line').getByText('any', { exact: true }).click();
  await page.keyboard.press('Control+K');
  await page.keyboard.press('Control+I');
  await page.locator('.monaco-hover').getByText('How to fix it').waitFor();
  if (process.env.DEBT_SCREENSHOT) await page.screenshot({ path: process.env.DEBT_SCREENSHOT });

  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+.');
  await page
    .locator('.action-widget')
    .getByText(/^Ignore \w+ on this line/)
    .waitFor();
  await page.keyboard.press('Enter');
  await says('Debt 0, gate fails');
  await page.keyboard.press('Control+S');
  await eventually(() =>
    expect(folder.read('shop/src/cart.ts')).toMatch(
      /\/\/ debt-ignore-next-line \w+ -- \nexport const discount/,
    ),
  );

  folder.write({
    'shop/debt.config.json': { ...JSON.parse(folder.read('shop/debt.config.json')), gate: { strict: true } },
    'shop/.vscode/settings.json': { 'nxDebt.hideOld': true },
    'shop/nested.code-workspace': { folders: [{ path: '.' }, { path: 'src' }] },
  });
  await says('Debt 0, gate fails');
  await page.locator('.squiggly-hint').waitFor({ state: 'detached' });
  await page.locator('.squiggly-error').waitFor({ state: 'attached' });

  await page.goto(`${url}?workspace=${folder.path('shop/nested.code-workspace')}`);
  await says('Debt 0, gate fails');
  await page.getByRole('treeitem', { name: 'cart.ts' }).first().dblclick();
  await page.keyboard.press('Control+Shift+M');
  const problems = page.locator('.markers-panel').getByText('Explicit any');
  await problems.first().waitFor();
  expect(await problems.count()).toBe(1);

  folder.write({ 'shop/debt.config.json': '{' });
  await says('Debt ?');
  await page.locator('.markers-panel').getByText('not valid JSON').waitFor();
});
