import { DebtError } from '@nx-debt/core';

export interface PackageManager {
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
/** From this version on, Node comes without Corepack. */
const WITHOUT_COREPACK = 25;

/** The manager that the nearest of the folders names, or has a lockfile of. Each folder is '' or ends in a slash. */
export function packageManager(
  folders: string[],
  read: (path: string) => string | undefined,
  node: number,
): PackageManager {
  const corepack = node < WITHOUT_COREPACK ? 'corepack enable' : 'npm install --global --force corepack';
  for (const folder of folders) {
    const [, named, major] =
      /"packageManager"\s*:\s*"(\w+)@(\d+)/.exec(read(`${folder}package.json`) ?? '') ?? [];
    const locked = Object.entries(LOCKFILES)
      .filter(([, files]) => files.some((file) => read(folder + file) !== undefined))
      .map(([name]) => name);
    const name = named ?? locked[0];
    if (name === undefined) continue;
    if (name === 'npm')
      return { install: [locked.includes('npm') ? 'npm ci' : 'npm install'], exec: 'npx --no' };
    if (name === 'pnpm') return { install: [corepack, 'pnpm install --frozen-lockfile'], exec: 'pnpm exec' };
    if (name !== 'yarn')
      throw new DebtError(
        `--ci knows npm, pnpm and Yarn, and this repository uses ${name}. Run \`nx-debt ci\` in a job of your own.`,
      );
    const isModern = Number(major) > 1 || /^__metadata:/m.test(read(`${folder}yarn.lock`) ?? '');
    return {
      install: [corepack, `yarn install ${isModern ? '--immutable' : '--frozen-lockfile'}`],
      exec: 'yarn run',
    };
  }
  return { install: ['npm install'], exec: 'npx --no' };
}
