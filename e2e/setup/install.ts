import { type Folder, run } from '@nx-debt/testing';

export const tarball = process.env.DEBT_TARBALL as string;

/** Installs the packed nx-debt, and any other packages, in a folder that has a package.json. */
export function install(folder: Folder, ...packages: string[]) {
  const args = ['install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', tarball, ...packages];
  const { status, output } = run('npm', args, folder.root);
  if (status !== 0) throw new Error(output);
  return folder;
}

/** Runs an installed command. */
export function bin(folder: Folder, name: string, args: string[], env: Record<string, string> = {}) {
  return run(folder.path(`node_modules/.bin/${name}`), args, folder.root, env);
}
