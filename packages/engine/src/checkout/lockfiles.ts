import { nameOf } from '@nx-debt/core';

/** The files in which package managers say what is installed, each with its manager. Bun leaves no note, so it is first. */
export const MANAGERS = {
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'npm-shrinkwrap.json': 'npm',
  'package-lock.json': 'npm',
} as const;

export type Manager = (typeof MANAGERS)[keyof typeof MANAGERS];

/** Where they note what they have installed. */
export const NOTES: Record<string, Manager> = {
  'node_modules/.package-lock.json': 'npm',
  'node_modules/.pnpm/lock.yaml': 'pnpm',
  'node_modules/.yarn-state.yml': 'yarn',
  'node_modules/.yarn-integrity': 'yarn',
};

export const LOCKFILES = Object.keys(MANAGERS) as (keyof typeof MANAGERS)[];

export const isLockfile = (path: string): boolean => Object.hasOwn(MANAGERS, nameOf(path));

/** A lockfile whole, less what a release changes: the versions of the workspace's own packages, and the ranges that name them. */
export function withoutOwnVersions(written: string): string {
  const text = written.replaceAll('\r\n', '\n');
  try {
    const lock = JSON.parse(text) as { packages?: Record<string, { link?: boolean }>; dependencies?: object };
    const installed = Object.entries(lock.packages ?? {}).filter(
      ([path, it]) => path.includes('node_modules/') && !it.link,
    );
    return JSON.stringify(lock.packages ? installed : (lock.dependencies ?? lock));
  } catch {
    // The other managers write YAML, or JSON with commas at the end.
  }
  const own = new Set(text.match(/(?<=")[^"\s]+(?=@workspace:)/g));
  const namesOwn = (line: string): boolean => own.has(/@?[^\s"@:]+/.exec(line)?.[0] ?? '');
  return text
    .replace(/^ +\S+:\n +specifier: .*\n +version: link:.*\n|^ +(specifier|"version"): .*\n/gm, '')
    .split('\n')
    .map((line) => (own.size > 0 && namesOwn(line) ? line.replace(/\d+\.\d+\.\d+[\w.+-]*/g, '') : line))
    .join('\n');
}
