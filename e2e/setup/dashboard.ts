import { pathToFileURL } from 'node:url';
import { type Folder, cli } from '@nx-debt/testing';
import type { Browser, Locator, Page } from 'playwright-core';
import { launchBrowser } from './browser';

const INSTALL_TIMEOUT = 25 * 60_000;

let browser: Browser;
let tab: Page;
let address = '';
const problems: string[] = [];

// One tab serves all the tests of a file, as a new one costs more than most of them.
beforeAll(async () => {
  browser = await launchBrowser();
  tab = await browser.newPage({ locale: 'en-US' });
  tab.setDefaultTimeout(20_000);
  tab.on('console', (message) => problems.push(`console: ${message.text()}`));
  tab.on('pageerror', (error) => problems.push(`error: ${error.stack}`));
  tab.on('dialog', (dialog) => (problems.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  tab.on('request', (request) => {
    if (request.url().split('#')[0] !== address) problems.push(`request: ${request.url()}`);
  });
}, INSTALL_TIMEOUT);
afterAll(() => browser?.close());

// Every test also holds the page to no console output, no dialog and no request.
afterEach(() => expect(problems.splice(0)).toEqual([]));

/** Runs a command that writes a dashboard, and returns the page's address. */
export function dashboard(folder: Folder, args: string[], status = 0) {
  const isWalk = args[0] === 'walk';
  const file = folder.path(isWalk ? '.debt/history.html' : `.debt/${args[0]}.html`);
  expect(cli(folder.root, isWalk ? args : [...args, '-f', 'html', '--output', file])).toMatchObject({
    status,
  });
  return pathToFileURL(file).href;
}

export async function open(url: string, { width = 1280, dark = false } = {}) {
  await tab.goto('about:blank');
  await tab.setViewportSize({ width, height: 720 });
  await tab.emulateMedia({ colorScheme: dark ? 'dark' : 'light' });
  address = url.split('#')[0];
  await tab.goto(url);
  return settled(tab);
}

/** Waits until the page has drawn what the last action asked for. */
export async function settled(page: Page) {
  await page.evaluate(
    '(async () => { for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame); })()',
  );
  return page;
}

export async function click(within: Page | Locator, role: 'link' | 'button', name: string | RegExp) {
  const target = within.getByRole(role, { name, exact: true });
  await target.click();
  await settled(target.page());
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key).then(() => settled(page));
}

export const views = (page: Page) => page.getByRole('navigation').getByRole('link').allInnerTexts();
export const show = (page: Page, view: string) => click(page.getByRole('navigation'), 'link', view);
export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

export const text = async (locator: Locator) => oneLine(await locator.innerText());
export const stats = async (page: Page) => (await page.locator('.stat').allInnerTexts()).map(oneLine);

/** The text of each row of a card's table or list. */
export async function rows(page: Page, name: string) {
  return (await card(page, name).locator('tbody tr, li').allInnerTexts()).map(oneLine);
}
