import { existsSync, readlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { hashBytes, inFolder } from '@nx-debt/core';
import { treeSource } from '../git/git-source';
import { type FileStore, readEntries, readTexts } from '../git/read-entries';
import { LINK_MODE, isExecutableMode, isFileMode, toTracked } from '../git/read-index';
import { type Repository, findRepository } from '../git/repository';
import { withoutRepository } from '../git/settings';
import { type Entry, INDEX, type Source, type Tracked } from '../git/source';
import { gitFields } from '../git/stream-git';
import { type WorkTree, listWorkTree } from '../git/work-tree';
import { attempt } from '../system-error';
import { walk } from './ignored-files';

/** What git tracks beside the regular files of the workspace. Paths are from its root. */
export interface OtherFiles {
  /** Those of the submodules, and for a workspace in a subfolder those of the rest of the repository. */
  files: Map<string, Entry>;
  /** Links, with their targets as written. */
  links: Map<string, string>;
}

const SUBMODULE = '160000';

/** A submodule as it is checked out, with the files that differ in `commit` taken from there. */
async function addSubmodule(
  root: string,
  folder: string,
  commit: string | undefined,
  others: OtherFiles,
): Promise<void> {
  for (const [path, stats] of walk(root, folder, { hasProjects: true })) {
    if (stats.isFile()) others.files.set(path, { path, onDisk: true, isUntracked: true });
    else others.links.set(path, readlinkSync(join(root, path)));
  }
  const found = commit && existsSync(join(root, folder, '.git')) && findRepository(join(root, folder));
  if (!found) return;
  const repository = { ...found, env: withoutRepository(found.env) };
  const [today, then] = await Promise.all([
    listWorkTree(repository.root, repository),
    treeSource(repository, commit),
  ]);
  for (const path of today.entries.keys())
    if (!then.entries.has(path)) others.files.delete(inFolder(folder, path));
  const differing = [...then.entries.values()].filter(
    ({ path, blob }) => today.entries.get(path)?.blob !== blob,
  );
  const readings = differing.map((entry) => ({ entry, maxBytes: Infinity }));
  for await (const group of readEntries({ root: repository.root, repository }, readings)) {
    for (const [{ entry }, bytes] of group) {
      const path = inFolder(folder, entry.path);
      others.files.set(path, {
        path,
        bytes: bytes as Buffer,
        isUntracked: true,
        isExecutable: entry.isExecutable,
      });
    }
  }
}

/** The files outside the workspace that differ from the index. */
async function addEditsOutside(repository: Repository, { files }: OtherFiles): Promise<void> {
  const list = ['ls-files', '-z', '--modified', '--others', '--exclude-standard', '--', ':/', ':!.'];
  for (const path of await gitFields(repository, list)) {
    if (path.endsWith('/') || !existsSync(join(repository.root, path))) files.delete(path);
    else files.set(path, { path, onDisk: true, isUntracked: !files.has(path) });
  }
}

/** All that is no regular file of the workspace, by paths from its root. */
async function listRest(repository: Repository, { gitTree, irregular }: Source): Promise<Tracked[]> {
  if (irregular && !repository.prefix) return irregular;
  const prefix = inFolder(repository.prefix, '');
  const list =
    gitTree && gitTree !== INDEX
      ? ['ls-tree', '-r', '-z', '--full-tree', gitTree]
      : ['ls-files', '-z', '--stage', '--full-name', '--', ':/'];
  return (await gitFields(repository, list))
    .filter((record) => !isFileMode(record) || !record.startsWith(prefix, record.indexOf('\t') + 1))
    .map(toTracked)
    .map((it) => ({ ...it, path: posix.relative(`/${prefix}`, `/${it.path}`) }));
}

/** Those of a source's `gitTree`, or without one of the work tree. */
export async function listOtherFiles(
  place: FileStore & { workTree: WorkTree },
  source: Source,
): Promise<OtherFiles> {
  const { root, repository } = place;
  const { gitTree } = source;
  const others: OtherFiles = { files: new Map(), links: new Map() };
  if (!repository) return others;
  const links: Entry[] = [];
  for (const { path, mode, blob } of await listRest(repository, gitTree ? source : place.workTree)) {
    if (mode === LINK_MODE) links.push({ path, blob });
    else if (mode === SUBMODULE) await addSubmodule(root, path, gitTree && blob, others);
    else others.files.set(path, { path, blob, isExecutable: isExecutableMode(mode) });
  }
  if (gitTree) for (const [{ path }, target] of await readTexts(place, links)) others.links.set(path, target);
  else {
    for (const path of [...links.map((it) => it.path), ...(place.workTree.newLinks ?? [])])
      attempt(() => others.links.set(path, readlinkSync(join(root, path))));
    if (repository.prefix) await addEditsOutside(repository, others);
  }
  return others;
}

/** The paths at which two revisions have another file or link. */
export function othersThatDiffer(a: OtherFiles, b: OtherFiles): string[] {
  const describe = ({ files, links }: OtherFiles, path: string): string | undefined => {
    const file = files.get(path);
    return file ? (file.blob ?? (file.bytes ? hashBytes(file.bytes) : '')) : links.get(path);
  };
  const paths = new Set([a, b].flatMap(({ files, links }) => [...files.keys(), ...links.keys()]));
  return [...paths].filter((path) => describe(a, path) !== describe(b, path));
}
