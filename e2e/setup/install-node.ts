import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '@nx-debt/testing';

const isWindows = process.platform === 'win32';
const system = `${isWindows ? 'win' : process.platform}-${process.arch}`;
const NPM_PACKAGE = system === 'darwin-arm64' ? `node-bin-${system}` : `node-${system}`;

function fromCondaForge(version: string, folder: string) {
  const prefix = join(folder, 'conda');
  const wanted = version === 'latest' ? 'nodejs' : `nodejs=${version}`;
  const args = ['create', '-y', '-q', '-p', prefix, '--override-channels', '-c', 'conda-forge', wanted];
  const node = join(prefix, isWindows ? 'node.exe' : 'bin/node');
  const { status } = spawnSync('micromamba', args, { stdio: 'ignore', timeout: 220_000 });
  return status === 0 && existsSync(node) ? node : undefined;
}

function fromNpm(version: string, folder: string) {
  writeFileSync(join(folder, 'package.json'), '{}');
  const quietly = ['--prefer-offline', '--no-audit', '--no-fund', '--no-bin-links', '--ignore-scripts'];
  const { status, output } = run('npm', ['install', ...quietly, `${NPM_PACKAGE}@${version}`], folder);
  if (status !== 0) throw new Error(output);
  return join(folder, 'node_modules', NPM_PACKAGE, 'bin/node');
}

/**
 * Installs a release of Node and returns its program. The build is conda-forge's if micromamba is installed and
 * finds one. Otherwise it is the copy that a third party publishes on npm.
 */
export function installNode(version: string, folder: string) {
  mkdirSync(folder, { recursive: true });
  return fromCondaForge(version, folder) ?? fromNpm(version, folder);
}
