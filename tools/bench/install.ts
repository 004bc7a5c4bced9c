import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT } from './contenders';

const npm = (args: string[], cwd: string): string =>
  execFileSync('npm', args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    shell: process.platform === 'win32',
  }).trim();

/** Installs packages in a new folder, and returns its node_modules. */
export function install(folder: string, packages: string[]): string {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline', ...packages], folder);
  return join(folder, 'node_modules');
}

/** What a user gets: the packed package, installed outside this checkout. */
export function installPacked(scratch: string, others: string[]): { modules: string; cli: string } {
  const tarball = npm(['pack', '--ignore-scripts', '--silent', '--pack-destination', scratch], CHECKOUT);
  const modules = install(join(scratch, 'host'), [join(scratch, tarball), ...others]);
  return { modules, cli: join(modules, 'nx-debt/dist/nx-debt.js') };
}
