import { existsSync, linkSync, mkdirSync, readdirSync, readlinkSync, renameSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Folder, run } from '@nx-debt/testing';

export const tarball = process.env.DEBT_TARBALL as string;

/** Installs the packed nx-debt, and any other packages, in a folder that has a package.json. */
export function install(folder: Folder, ...packages: string[]) {
  const args = ['install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', tarball, ...packages];
  const { status, output } = run('npm', args, folder.root);
  if (status !== 0) throw new Error(output);
  return folder;
}

/** The path of a folder with the packed nx-debt and these packages. All test files share it, since an install is slow. */
export function sharedInstall(...packages: string[]): string {
  const shared = join(dirname(tarball), ['installed', ...packages].join('-').replace(/[^\w.-]/g, '-'));
  if (existsSync(shared)) return shared;
  const { root } = install(new Folder({ 'package.json': { name: 'workspace', private: true } }), ...packages);
  try {
    renameSync(root, shared);
  } catch (error) {
    // Another test file may have been quicker.
    if (!existsSync(shared)) throw error;
  }
  return shared;
}

/** Copies a folder by hard links. */
export function linkFolder(from: string, to: string) {
  mkdirSync(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, copy] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkFolder(source, copy);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), copy);
    else linkSync(source, copy);
  }
}

/** Gives a folder the node_modules of a shared install. Its files are hard links, so a test must not write into one. */
export function linkInstall(folder: Folder, ...packages: string[]): Folder {
  linkFolder(join(sharedInstall(...packages), 'node_modules'), folder.path('node_modules'));
  return folder;
}

/** Runs an installed command. */
export function bin(folder: Folder, name: string, args: string[], env: Record<string, string> = {}) {
  return run(folder.path(`node_modules/.bin/${name}`), args, folder.root, env);
}
