import { join } from 'node:path';
import {
  type Manifest,
  type Project,
  byText,
  findProjects,
  hasManifestFields,
  isManifestPath,
} from '@nx-debt/core';
import type { Cache } from '../cache';
import { readText } from '../files';
import type { Embedder } from '../options';
import { type FileStore, readTexts } from '../git/read-entries';
import { type Entry, type Source, pathsWhere } from '../git/source';
import { parseManifest } from './nx-projects';

/** What finding projects needs of a workspace. */
export interface ProjectPlace extends FileStore {
  isNx: boolean;
  cache: Cache;
}

type Workspace = ProjectPlace & { host: Pick<Embedder, 'projects'>; workTree: Source };

/** Returns whether a path is a manifest that counts. */
export async function manifestTest({
  root,
  isNx,
}: Pick<ProjectPlace, 'root' | 'isNx'>): Promise<(path: string) => boolean> {
  const nxIgnore = isNx ? readText(join(root, '.nxignore')) : undefined;
  const ignored = nxIgnore
    ? (await import('ignore')).default({ ignorecase: false, allowRelativePaths: true }).add(nxIgnore)
    : undefined;
  return (path) => isManifestPath(path) && !ignored?.ignores(path);
}

/** Those that only git has are cached, which spares a warm run a process. */
export async function readManifests(
  workspace: ProjectPlace,
  entries: Entry[],
): Promise<Map<Entry, Manifest>> {
  const { cache } = workspace;
  const keyOf = ({ blob, onDisk }: Entry): string | undefined => (onDisk ? undefined : `manifest ${blob}`);
  const manifests = new Map<Entry, Manifest>();
  for (const entry of entries) {
    const key = keyOf(entry);
    const json = key && cache.get(key);
    if (json) manifests.set(entry, JSON.parse(json) as Manifest);
    else if (!hasManifestFields(entry.path)) manifests.set(entry, {});
  }
  for (const [entry, text] of await readTexts(
    workspace,
    entries.filter((it) => !manifests.has(it)),
  )) {
    const key = keyOf(entry);
    const manifest = parseManifest(entry.path, text);
    manifests.set(entry, manifest);
    if (key) cache.set(key, JSON.stringify(manifest));
  }
  return manifests;
}

/** The projects that some files' manifests make. */
export async function projectsAmong(place: ProjectPlace, files: Iterable<Entry>): Promise<Project[]> {
  const isManifest = await manifestTest(place);
  const entries: Entry[] = [];
  for (const entry of files) if (isManifest(entry.path)) entries.push(entry);
  const manifests = await readManifests(place, entries);
  return findProjects(new Map([...manifests].map(([{ path }, manifest]) => [path, manifest])), place.isNx);
}

/** The projects that a source has. Under Nx, its word counts. */
export async function projectsOf(
  workspace: Workspace,
  source: Source,
  isWanted: (manifest: Entry) => boolean = () => true,
): Promise<Project[]> {
  const manifests = pathsWhere(source.entries, isManifestPath)
    .flatMap((path) => source.entries.get(path) ?? [])
    .filter(isWanted);
  const found = await projectsAmong(workspace, manifests);
  return workspace.host.projects ? withNxProjects(found, workspace.host.projects) : found;
}

/** As Nx sees them: without those that a sparse checkout leaves out. */
export const projectsOnDisk = (workspace: Workspace): Promise<Project[]> =>
  projectsOf(workspace, workspace.workTree, ({ onDisk }) => onDisk === true);

function withNxProjects(found: Project[], fromNx: Project[]): Project[] {
  const byRoot = new Map([...found, ...fromNx].map((project) => [project.root, project]));
  return [...byRoot.values()].sort((a, b) => byText(a.name, b.name));
}
