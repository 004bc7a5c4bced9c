import { folderOf, nearestFolder } from '@nx-debt/core';
import { type ProjectPlace, projectsAmong } from '../manifests';
import type { Tree } from '../../checkout/tree';

/** The projects of a tree, each known by its folder. The root's is '', and its files are the **shared** ones. */
export interface ProjectFiles {
  /** By name. */
  folders: Map<string, string>;
  projectOf(this: void, path: string): string;
}

/** A folder and those above it, nearest first. */
export const foldersFrom = (folder: string): string[] =>
  folder === '' ? [''] : [folder, ...foldersFrom(folderOf(folder))];

/** Only manifests count, and not what Nx infers, so that a key is the same with Nx and without. */
export async function projectFilesOf(place: ProjectPlace, tree: Tree): Promise<ProjectFiles> {
  const projects = await projectsAmong(place, tree.files.values());
  const folders = new Map(projects.map(({ name, root }) => [name, root === '.' ? '' : root]));
  const projectOf = nearestFolder(new Map([...folders.values()].map((it) => [it, it])), '');
  return { folders, projectOf };
}
