import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, inFolder, nameOf } from '@nx-debt/core';
import { pathFrom, readText } from '../files';

interface Package {
  folder: string;
  name?: string;
  needs: string[];
}

/** The packages of a checkout, by their folders. */
function packagesIn(checkout: string, paths: Iterable<string>): Package[] {
  const folders = [...paths].filter((path) => nameOf(path) === 'package.json').map(folderOf);
  return [...new Set(['', ...folders])].map((folder) => {
    try {
      const manifest = JSON.parse(readText(join(checkout, folder, 'package.json')) ?? '') as Record<
        string,
        object
      >;
      const { name, dependencies, devDependencies, peerDependencies } = manifest;
      const needs = Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies });
      return { folder, name: typeof name === 'string' ? name : undefined, needs };
    } catch {
      return { folder, needs: [] };
    }
  });
}

/** What a node_modules holds, by name. For a link to a package's source, the value is its folder from the root. */
function listPackages(root: string, modules: string, scope = ''): [name: string, folder?: string][] {
  if (!existsSync(join(modules, scope))) return [];
  return readdirSync(join(modules, scope), { withFileTypes: true }).flatMap((entry) => {
    const name = inFolder(scope, entry.name);
    if (name.startsWith('.')) return [];
    if (!scope && name.startsWith('@') && !entry.isFile()) return listPackages(root, modules, name);
    if (!entry.isSymbolicLink() || !existsSync(join(modules, name))) return [[name]];
    const folder = pathFrom(root, realpathSync(join(modules, name)));
    return [/(^|\/)node_modules\//.test(folder) ? [name] : [name, folder]];
  });
}

const isOutside = (folder = ''): boolean => /^\.\.($|\/)|^\w:/.test(folder);

/** The packages of a node_modules, with the folders of those that belong to the workspace. */
const listInstalled = (root: string, modules: string): [name: string, folder?: string][] =>
  listPackages(root, modules).map(([name, folder]) => (isOutside(folder) ? [name] : [name, folder]));

/** The folders of the packages that were linked by `npm link` or `file:`. This build of nx-debt is in every key anyway. */
export const linkedFromOutside = (root: string, modules: string): string[] =>
  listPackages(root, modules).flatMap(([name, folder]) =>
    folder && isOutside(folder) && name !== 'nx-debt' ? folder : [],
  );

/** One node_modules of a temporary tree: today's that it stands for, and the folder of each package in it. */
export interface Modules {
  todays: string[];
  packages: Map<string, string>;
}

/** Stands for several node_modules, the nearest first. */
export function mergedModules(todays: string[]): Modules {
  const linksIn = (modules: string): [string, string][] =>
    listPackages(modules, modules).map(([name]) => [name, join(modules, name)]);
  return { todays, packages: new Map(todays.toReversed().flatMap(linksIn)) };
}

/**
 * The node_modules of a temporary tree, by the folders that hold them.
 * Installed packages are today's. A package of the workspace is the tree's own copy, wherever that revision had it.
 */
export function packageLinks(
  today: { root: string; paths: Iterable<string> },
  tree: { folder: string; paths: Iterable<string> },
): Map<string, Modules> {
  const { root } = today;
  const [todays, own] = [packagesIn(root, today.paths), packagesIn(tree.folder, tree.paths)];
  const [todaysByName, ownByName] = [todays, own].map(
    (list) => new Map(list.map((it) => [it.name, it.folder])),
  );
  const [todaysFolders, ownFolders] = [todays, own].map((list) => new Set(list.map(({ folder }) => folder)));
  const ownFolderOf = (name: string): string | undefined => ownByName?.get(name);
  const links = new Map<string, Modules>();

  for (const { folder, name: ownName, needs } of own) {
    const home = todaysFolders?.has(folder) || !ownName ? folder : (todaysByName?.get(ownName) ?? folder);
    const modules = join(root, home, 'node_modules');
    const installed = new Map(listInstalled(root, modules) as [string, string | undefined][]);
    const inWorkspace = new Map<string, string>();
    for (const [name, target] of installed)
      if (target !== undefined)
        inWorkspace.set(name, ownFolders?.has(target) ? target : (ownFolderOf(name) ?? target));
    // A package that has been removed, or is no longer used here, has no link today.
    const gone =
      folder === '' ? own.flatMap(({ name }) => (name && !todaysByName?.has(name) ? name : [])) : [];
    for (const name of [...needs, ...gone]) {
      const target = ownFolderOf(name);
      const isLinked = installed.has(name) || existsSync(join(root, 'node_modules', name));
      if (target && !isLinked && /^(@[\w.-]+\/)?\w[\w.-]*$/.test(name)) inWorkspace.set(name, target);
    }
    const packages = new Map([...installed.keys()].map((name) => [name, join(modules, name)]));
    for (const [name, target] of inWorkspace) packages.set(name, join(tree.folder, target));
    if (packages.size > 0 || existsSync(modules)) links.set(folder, { todays: [modules], packages });
  }
  return links;
}
