import { existsSync } from 'node:fs';
import { CONFIG_NAMES, type Project, decode, groupBy, inFolder, projectLookup } from '@nx-debt/core';
import { listPaths } from '@nx-debt/engine';
import { type Tree, getProjects } from '@nx/devkit';

/** The files that git does not ignore, with what generators have done to them so far. */
export async function treePaths(tree: Tree): Promise<string[]> {
  const onDisk = existsSync(tree.root) ? await listPaths(tree.root) : [];
  const changes = new Map(tree.listChanges().map(({ path, type }) => [path, type]));
  return [...new Set([...onDisk, ...changes.keys()])].filter((path) => changes.get(path) !== 'DELETE');
}

export const treeProjects = (tree: Tree): Project[] =>
  [...getProjects(tree)].map(([name, { root }]) => ({ name, root }));

export const filesByProject = (tree: Tree, paths: string[]): Map<string, string[]> =>
  groupBy(paths, projectLookup(treeProjects(tree)));

export function treeText(tree: Tree, path: string): string | undefined {
  const bytes = tree.isFile(path) ? tree.read(path) : null;
  return bytes ? (decode(bytes) ?? undefined) : undefined;
}

export const configIn = (tree: Tree, folder: string): string | undefined =>
  CONFIG_NAMES.map((name) => inFolder(folder, name)).find((path) => tree.exists(path));
