// A copy's node_modules is a real folder with a link for each package, so what a tool writes beside them stays in the copy.
import { chmodSync, existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { folderOf, inFolder, nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { foldersUp, leadsOut, namesIn, pathFrom, readText } from '../files';
import { attempt } from '../system-error';
import { removeFolder } from './clean-up';
import type { Copy } from './copy';
import { walk } from './ignored-files';
import { link, lookAt, mirror, targetOf } from './mirror';

/** Where pnpm, Yarn, Bun and Deno keep the packages themselves. */
export const STORES: RegExp = /^\.(pnpm|store|bun|deno)$/;
export const CACHES: RegExp = /^\.(cache|tmp|vite(st|-temp)?|ignored)$/;
/** A larger dot folder is linked. */
const MAX_DOTTED_FILES = 2000;

/** Another copy, which has other packages than today's for some folders. */
export interface Lender {
  copy: Copy;
  serves(folder: string): boolean;
  /** The tool and its add-ons stay today's. */
  staysTodays?(name: string, isLacking: boolean): boolean;
}

/** The packages in a node_modules, each with its real folder if it is a link. */
export function packagesIn(modules: string, scope = ''): [name: string, target: string | undefined][] {
  const entries = attempt(() => readdirSync(join(modules, scope), { withFileTypes: true })) ?? [];
  return entries.flatMap((entry): [string, string | undefined][] => {
    const name = inFolder(scope, entry.name);
    const file = join(modules, name);
    if (name.startsWith('.')) return [];
    if (!scope && name.startsWith('@') && !entry.isFile()) return packagesIn(modules, name);
    if (!entry.isSymbolicLink()) return [[name, undefined]];
    return [[name, attempt(() => realpathSync.native(file)) ?? targetOf(file)]];
  });
}

export const isPackageJson = (path: string): boolean => nameOf(path) === 'package.json';

export const manifestFolders = (paths: Iterable<string>): string[] => [
  ...new Set(['', ...[...paths].filter(isPackageJson).map(folderOf)]),
];

/** The path of a package's source from `root`, unless it is installed or lies outside the repository at `top`. */
export function sourceFolder(top: string, root: string, target?: string): string | undefined {
  const path = target && pathFrom(top, target);
  return path === undefined || leadsOut(path) || /(^|\/)node_modules\//.test(path)
    ? undefined
    : pathFrom(root, target as string);
}

/** The name of each package in a checkout, and of those that it depends on, by its folder. */
function manifestsIn(
  checkout: string,
  paths: Iterable<string>,
): Map<string, { name?: string; needs: string[] }> {
  const read = (folder: string): { name?: string; needs: string[] } => {
    const { name, dependencies, devDependencies, peerDependencies } = (parse(
      readText(join(checkout, folder, 'package.json')) ?? '',
    ) ?? {}) as Record<string, object>;
    const needs = Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies });
    return { name: typeof name === 'string' ? name : undefined, needs };
  };
  return new Map(manifestFolders(paths).map((folder) => [folder, read(folder)]));
}

function makeRunnable({ tops }: Copy, command: string): void {
  if (!leadsOut(pathFrom(tops.to, realpathSync.native(command)))) chmodSync(command, 0o755);
}

/** Copies `.bin`, or what a tool has generated, such as `.prisma`. A command then starts the copy's own package. */
function addDotted(copy: Copy, source: string, modules: string, name: string): void {
  const from = join(source, name);
  const to = join(modules, name);
  if (name === '.bin') {
    mkdirSync(to, { recursive: true });
    for (const command of namesIn(from)) {
      const isInModules = !leadsOut(pathFrom(source, attempt(() => targetOf(join(from, command))) ?? from));
      mirror(join(from, command), join(to, command), isInModules ? { from: source, to: modules } : copy.tops);
      // As a package manager does, since git need not know a workspace's script for a program.
      attempt(() => makeRunnable(copy, join(to, command)));
    }
  } else if (STORES.test(name) || walk(source, name).size > MAX_DOTTED_FILES) {
    removeFolder(to);
    link(from, to);
  } else mirror(from, to, copy.tops);
}

/** `sources` are the node_modules that it stands for, the nearest first. */
function writeModules(copy: Copy, folder: string, sources: string[], packages: Map<string, string>): void {
  const modules = join(folder, 'node_modules');
  if (!lookAt(folder)?.isDirectory() || (packages.size === 0 && !sources.some((it) => existsSync(it))))
    return;
  removeFolder(modules);
  for (const scope of new Set(['.', ...[...packages.keys()].map(dirname)]))
    mkdirSync(join(modules, scope), { recursive: true });
  for (const [name, target] of packages) link(target, join(modules, name));
  for (const source of sources.toReversed())
    for (const name of namesIn(source))
      if (name.startsWith('.') && !CACHES.test(name)) addDotted(copy, source, modules, name);
}

/** Installed packages are today's, or the lender's. A package of the workspace is the copy's own, wherever that revision had it. */
export function linkPackages(
  copy: Copy,
  paths: Iterable<string>,
  today: { root: string; paths: Iterable<string> },
  lender?: Lender,
): void {
  const { root } = today;
  const todays = manifestsIn(root, today.paths);
  const own = manifestsIn(copy.folder, paths);
  const foldersByName = (manifests: typeof own): Map<string | undefined, string> =>
    new Map([...manifests].map(([folder, { name }]) => [name, folder]));
  const todaysByName = foldersByName(todays);
  const ownByName = foldersByName(own);
  const above = foldersUp(root).filter((it) => !leadsOut(pathFrom(copy.tops.from, it)));
  for (const folder of above.map((it) => pathFrom(root, it)))
    if (!own.has(folder)) own.set(folder, { needs: [] });

  for (const [folder, { name: ownName, needs }] of own) {
    const home = todays.has(folder) || !ownName ? folder : (todaysByName.get(ownName) ?? folder);
    const packages = new Map<string, string>();
    const take = (
      top: string,
      checkout: string,
      modules: string,
      isWanted: (name: string) => boolean,
    ): string => {
      for (const [name, target] of packagesIn(modules).filter(([it]) => isWanted(it))) {
        const source = sourceFolder(top, checkout, target);
        if (source !== undefined)
          packages.set(name, join(copy.folder, own.has(source) ? source : (ownByName.get(name) ?? source)));
        else if (existsSync(target ?? modules)) packages.set(name, join(modules, name));
        // A link such as `../sibling` leads nowhere from the lender's folder.
        else if (target) packages.set(name, resolve(copy.tops.from, pathFrom(top, target)));
      }
      return modules;
    };
    const lent = lender?.serves(folder) ? lender.copy : undefined;
    const lentModules =
      lent && [folder, home].map((it) => join(lent.folder, it, 'node_modules')).find((it) => existsSync(it));
    const sources = [
      ...(lent && lentModules ? [take(lent.tops.to, lent.folder, lentModules, () => true)] : []),
      take(
        copy.tops.from,
        root,
        join(root, home, 'node_modules'),
        (name) => !lent || !!lender?.staysTodays?.(name, !packages.has(name)),
      ),
    ];
    // A package that has been removed, or is no longer used here, has no link today.
    const gone = folder === '' ? [...ownByName.keys()].filter((name) => !todaysByName.has(name)) : [];
    for (const name of [...needs, ...gone]) {
      const source = ownByName.get(name);
      if (!name || !source || !/^(@[\w.-]+\/)?\w[\w.-]*$/.test(name)) continue;
      if (!packages.has(name) && !existsSync(join(root, 'node_modules', name)))
        packages.set(name, join(copy.folder, source));
    }
    writeModules(copy, join(copy.folder, folder), sources, packages);
  }

  // Node also looks above the repository, as from a worktree that lies inside its main checkout.
  const beyond = foldersUp(copy.tops.from)
    .slice(1)
    .map((it) => join(it, 'node_modules'));
  const links = beyond
    .toReversed()
    .flatMap((modules) => packagesIn(modules).map(([name]) => [name, join(modules, name)] as const));
  writeModules(copy, dirname(copy.tops.to), beyond, new Map(links));
}
