import { DebtError, inFolder } from '@nx-debt/core';

/** Reads a file in the workspace's folder or one above it. Folders are given from the top of the repository. */
export type ReadIn = (folder: string, name: string) => string | undefined;

export interface PackageManager {
  /** Where `install` runs. In a member of an npm workspace, it would leave out the top's packages. */
  folder: string;
  install: string[];
  /** Runs an installed command, and never fetches one. */
  exec: string;
}

const LOCKFILES = {
  pnpm: ['pnpm-lock.yaml'],
  yarn: ['yarn.lock'],
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
  bun: ['bun.lock', 'bun.lockb'],
};
const NAMED = /"packageManager"\s*:\s*"(\w+)@(\d[\w.-]*)/;
/** Where pnpm notes its version, as YAML or as JSON. */
const INSTALLED_PNPM = /packageManager"?: "?pnpm@(\d[\w.-]*)/;
/** Node has none from version 25 on, and a later one does not run on Node 20. */
const COREPACK = 'corepack@0.34';

/** Node's image has a `yarn` already. */
const installGlobally = (name: string): string => `npm install --global --force ${name}`;

/** The manager that the nearest of the folders names, or has a lockfile of. */
export function packageManager(folders: string[], read: ReadIn): PackageManager {
  const manifest = (folder: string): string => read(folder, 'package.json') ?? '';
  const lockedIn = (folder: string): string[] =>
    Object.entries(LOCKFILES).flatMap(([name, files]) =>
      files.some((file) => read(folder, file) !== undefined) ? name : [],
    );
  const isTop = (folder: string): boolean =>
    /"workspaces"\s*:/.test(manifest(folder)) || read(folder, 'pnpm-workspace.yaml') !== undefined;
  const folder =
    folders.find((it) => lockedIn(it).length > 0) ?? folders.find(isTop) ?? folders.find(manifest) ?? '';
  const [, name = lockedIn(folder)[0] ?? 'npm', version] = NAMED.exec(manifest(folder)) ?? [];
  const isLocked = lockedIn(folder).includes(name);
  const frozen = isLocked ? '--frozen-lockfile' : '--no-lockfile';
  const unnamed = (): never => {
    throw new DebtError(
      `--ci cannot tell which version of ${name} this repository uses. Name it under "packageManager" in ${inFolder(folder, 'package.json')}, as "${name}@VERSION".`,
    );
  };

  if (name === 'npm') {
    const own = version ? [installGlobally(`npm@${version}`)] : [];
    return {
      folder,
      install: [...own, isLocked ? 'npm ci' : 'npm install --no-package-lock'],
      exec: 'npx --no',
    };
  }
  if (name === 'pnpm') {
    const used =
      version ?? INSTALLED_PNPM.exec(read(folder, 'node_modules/.modules.yaml') ?? '')?.[1] ?? unnamed();
    return {
      folder,
      install: [installGlobally(`pnpm@${used}`), `pnpm install ${frozen}`],
      exec: 'pnpm exec',
    };
  }
  if (name !== 'yarn')
    throw new DebtError(
      `--ci knows npm, pnpm and Yarn, and this repository uses ${name}. Run \`nx-debt ci\` in a job of your own.`,
    );
  const classic = installGlobally(`yarn@${version ?? 1}`);
  const isModern = version
    ? !version.startsWith('1.')
    : /^__metadata:/m.test(read(folder, 'yarn.lock') ?? '');
  if (!isModern) return { folder, install: [classic, `yarn install ${frozen}`], exec: 'npx --no' };
  // Yarn 1 starts the release that `yarnPath` names.
  if (!version && !/^yarnPath:/m.test(read(folder, '.yarnrc.yml') ?? '')) unnamed();
  const isMembers = manifest(folders[0] ?? '').includes('"nx-debt"');
  return {
    folder,
    install: [version ? installGlobally(COREPACK) : classic, 'yarn install --immutable'],
    exec: folder === folders[0] || isMembers ? 'yarn run' : 'yarn run --top-level',
  };
}
