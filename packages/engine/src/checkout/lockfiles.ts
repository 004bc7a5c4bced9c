import { nameOf } from '@nx-debt/core';

/** A package's name, and a text that stands for its version. */
export type Locked = [name: string, version: string];

interface NpmEntry {
  version?: string;
  integrity?: string;
  link?: boolean;
  dependencies?: Record<string, NpmEntry>;
}

function npmPackages(text: string): Locked[] {
  const lock = JSON.parse(text) as NpmEntry & { packages?: Record<string, NpmEntry> };
  const locked = (name: string, { version, integrity }: NpmEntry): Locked => [
    name,
    `${version} ${integrity}`,
  ];
  // The first version of the format nests them.
  const nested = ({ dependencies = {} }: NpmEntry): Locked[] =>
    Object.entries(dependencies).flatMap(([name, entry]) => [locked(name, entry), ...nested(entry)]);
  if (!lock.packages) return nested(lock);
  return Object.entries(lock.packages)
    .filter(([path, { link }]) => !link && path.includes('node_modules/'))
    .map(([path, entry]) => locked(path.replace(/.*node_modules\//, ''), entry));
}

/** The first group of each match is the name, and the second the version. A folder of the workspace is left out. */
const matched = (text: string, pattern: RegExp): Locked[] =>
  [...text.matchAll(pattern)]
    .filter(([whole]) => !/@(workspace|link|portal):/.test(whole))
    .map(([, name = '', version = '']) => [name, version]);

/** The keys under `packages` and `snapshots` are `name@1.0.0`, or before pnpm 8 `/name/1.0.0`. */
const pnpmPackages = (text: string): Locked[] =>
  text
    .split(/^(?=\S)/m)
    .filter((section) => /^(packages|snapshots):/.test(section))
    .flatMap((section) => matched(section, /^ {2}'?\/?((?:@[^/\s]+\/)?[^@/\s]+)[@/](.+?)'?:(?: \{\})?$/gm));

/** The files in which package managers say what is installed, each with how it is read. */
const READERS: Record<string, (text: string) => Locked[]> = {
  'package-lock.json': npmPackages,
  'npm-shrinkwrap.json': npmPackages,
  'pnpm-lock.yaml': pnpmPackages,
  'yarn.lock': (text) => matched(text, /^"?(@?[^@\s]+)@.*:\n( {2}version.*(?:\n {2}resol.*)?)/gm),
  'bun.lock': (text) => matched(text, /^ +"[^"]+": \["(@?[^@"]+)@([^"]+)"/gm),
};

export const LOCKFILES: string[] = Object.keys(READERS);

export const isLockfile = (path: string): boolean => LOCKFILES.includes(nameOf(path));

/** The packages from outside the workspace. A lockfile that cannot be read stands for them itself. */
export function lockedPackages(path: string, text: string): Locked[] {
  try {
    if (/lockfileVersion|yarn lockfile|__metadata/.test(text)) return READERS[nameOf(path)]?.(text) ?? [];
  } catch {
    // It may hold the marks of a merge conflict.
  }
  return [[`those in ${path}`, text]];
}
