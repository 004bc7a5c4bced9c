import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, type Folder, TODO, code, repository } from '@nx-debt/testing';
import { bin, linkFolder, sharedInstall } from './install';

/** Three projects, one of them nested in another, and a file outside them all. Each has its own number of notes. */
const SOURCES = {
  'apps/shop/project.json': { name: 'shop' },
  'apps/shop/main.ts': `${code('shop')}// TODO shop\n`,
  'apps/shop/admin/project.json': { name: 'admin' },
  'apps/shop/admin/main.ts': `${code('admin')}// TODO admin one\n// TODO admin two\n`,
  'libs/ui/project.json': { name: 'ui' },
  'libs/ui/button.ts': `${code('ui')}${'// TODO ui\n'.repeat(4)}`,
  'scripts/release.ts': `${code('release')}${'// TODO release\n'.repeat(8)}`,
};
export const SCORES = { admin: 2, shop: 1, ui: 4, workspace: 8 };

export const RULES = { include: '**/*.ts', fileRules: [TODO] };
export const NX_JSON = { neverConnectToCloud: true, analytics: false, defaultBase: 'main' };

export const PLUGIN = 'nx-debt/plugin';
/** The files of a workspace that `init` has set up. */
export const SET_UP = {
  'nx.json': { ...NX_JSON, plugins: [PLUGIN] },
  'debt.config.json': RULES,
  '.gitignore': 'node_modules\n.nx\n.debt\n',
};

/** A committed workspace with the packed nx-debt and one version of Nx, and nothing else installed. */
export function nxWorkspace(version: string, files: Files = {}, npmFlags: string[] = []) {
  const template = sharedInstall(`nx@${version}`, ...npmFlags);
  const folder = repository({
    'package.json': readFileSync(join(template, 'package.json')),
    'package-lock.json': readFileSync(join(template, 'package-lock.json')),
    'nx.json': NX_JSON,
    '.gitignore': 'node_modules\n.nx\n',
    ...SOURCES,
    ...files,
  });
  linkFolder(join(template, 'node_modules'), folder.path('node_modules'));
  return folder;
}

export const NX_ENV = {
  NX_DAEMON: 'false',
  NO_COLOR: '1',
  // Left to itself, Nx shares one cache between the clones on a machine.
  NX_CACHE_DIRECTORY: '.nx/cache',
  NX_WORKSPACE_DATA_DIRECTORY: '.nx/workspace-data',
  // Each of Nx's processes would read them as it starts, and none reaches a registry.
  NODE_EXTRA_CA_CERTS: '',
};

export const nx = (folder: Folder, args: string, env: Record<string, string> = {}) =>
  bin(folder, 'nx', args.split(' '), { ...NX_ENV, ...env });

export const reportOf = (folder: Folder) => JSON.parse(folder.read('.debt/report.json'));
export const scoresOf = ({ projects }) =>
  Object.fromEntries(projects.map(({ name, score }) => [name, score]));

/** Puts a workspace back on `revision`, as the branch main. */
export function resetTo(folder: Folder, revision: string) {
  folder.git('checkout', '-qf', '-B', 'main', revision);
  folder.git('clean', '-qfd');
}
