import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright-core';

const SETTING = 'DEBT_CHROMIUM';
const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

function find() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [...onPath, ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

function installers() {
  const playwright = join(dirname(require.resolve('playwright-core/package.json')), 'cli.js');
  const download = [process.execPath, playwright, 'install', '--no-shell', 'chromium'];
  const script = 'apt-get update && apt-get install -y --no-install-recommends chromium';
  // Test files run side by side, and apt refuses a second caller.
  const apt = ['flock', join(tmpdir(), 'debt-chromium.lock'), 'sh', '-c', script];
  // Where it can be used, apt goes first: it also brings the libraries that the browser needs.
  return process.getuid?.() === 0 && existsSync('/etc/debian_version') ? [apt, download] : [download];
}

function install() {
  const failures = [];
  for (const [command, ...args] of installers()) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    const { stdout, stderr, error } = spawnSync(command, args, { env, encoding: 'utf8', timeout: 600_000 });
    const installed = find();
    if (installed) return installed;
    failures.push(`${[command, ...args].join(' ')}\n${error?.message ?? (stdout + stderr).slice(-600)}`);
  }
  throw new Error(
    `The dashboard tests need Chromium. None was found, and installing one failed. Install Chromium or Chrome, or set ${SETTING} to its executable.\n\n${failures.join('\n')}`,
  );
}

/** Starts a headless Chromium, after installing one if there is none. */
export function launchBrowser() {
  const chosen = process.env[SETTING];
  if (chosen && !existsSync(chosen)) throw new Error(`${SETTING} is "${chosen}", but there is no such file.`);
  return chromium.launch({ executablePath: chosen || find() || install() });
}
