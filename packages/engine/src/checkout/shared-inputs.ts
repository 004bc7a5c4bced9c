import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { byText, folderOf, hashText, inFolder, nameOf } from '@nx-debt/core';
import type { Cache } from '../cache';
import { foldersUp, pathFrom } from '../files';
import { gitFields } from '../git/stream-git';
import type { FileStore } from '../git/read-entries';
import type { Source } from '../git/source';
import { contentIds } from './content-ids';
import { LOCKFILES } from './lockfiles';
import { linkedFromOutside } from './package-links';
import { type UnlistedFiles, walk } from './unlisted-files';

/** Where npm, pnpm and Yarn note what they installed. */
const INSTALLED = ['.package-lock.json', '.pnpm/lock.yaml', '.yarn-state.yml', '.yarn-integrity'];
/** Prisma generates its client into node_modules. */
const GENERATED = ['.prisma/client/index.d.ts'];

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort(byText);
  } catch {
    return [];
  }
}

/** The folders above the workspace root, up to the top of its repository. */
export const foldersAbove = ({ root, repository }: FileStore): string[] =>
  foldersUp(root).slice(1, repository?.prefix ? repository.prefix.split('/').length + 1 : 0);

/** For a workspace in a subfolder: git's ids of the rest of the repository, and the paths of its files that differ from those. */
async function listOutside({ root, repository }: FileStore): Promise<{ staged: string; changed: string[] }> {
  if (!repository?.prefix) return { staged: '', changed: [] };
  const outside = ['--', ':/', ':!.'];
  const [staged, status] = await Promise.all([
    gitFields(repository, ['ls-files', '-z', '--stage', ...outside]),
    gitFields(repository, [
      'status',
      '--porcelain',
      '-z',
      '--no-renames',
      '-uall',
      '--ignore-submodules',
      ...outside,
    ]),
  ]);
  return {
    staged: [...staged, ...status].join('\0'),
    changed: status.map((line) => pathFrom(root, join(repository.top, line.slice(3)))),
  };
}

async function idsOnDisk(place: FileStore & { cache: Cache }, paths: string[]): Promise<[string, string][]> {
  const ids = await contentIds(
    place,
    paths.map((path) => ({ path, onDisk: true })),
  );
  return [...ids].sort();
}

/**
 * `hash` stands for the installed packages, and for the files above the workspace that a tool may find by looking upwards.
 * `stats` is for this machine alone, and also changes when the same packages are installed again.
 */
export async function hashPackages(
  place: FileStore & { cache: Cache; workTree: Source },
): Promise<{ hash: string; stats: string }> {
  const { root, workTree } = place;
  const above = foldersAbove(place).map((folder) => pathFrom(root, folder));
  const packages = [...workTree.entries.keys()]
    .filter((path) => nameOf(path) === 'package.json')
    .map(folderOf);
  // Node looks further up than the repository, as from a worktree that lies inside its main checkout.
  const installs = [...new Set([...foldersUp(root).map((folder) => pathFrom(root, folder)), ...packages])]
    .sort(byText)
    .map((folder) => ({
      folder,
      names: namesIn(join(root, folder, 'node_modules')).filter((name) => !name.startsWith('.')),
    }))
    .filter(({ names }) => names.length > 0);
  const noteNames = [...LOCKFILES, ...[...INSTALLED, ...GENERATED].map((name) => `node_modules/${name}`)];
  const notes = installs.flatMap(({ folder }) => noteNames.map((name) => inFolder(folder, name)));
  // A package that is linked from elsewhere changes without a new version.
  const linked = installs
    .flatMap(({ folder }) => linkedFromOutside(root, join(root, folder, 'node_modules')))
    .flatMap((folder) => [...walk(root, folder, { hasProjects: true }).keys()]);
  const filesAbove = above.flatMap((folder) =>
    namesIn(join(root, folder)).map((name) => inFolder(folder, name)),
  );
  const hash = hashText(
    JSON.stringify([installs, await idsOnDisk(place, [...notes, ...linked, ...filesAbove])]),
  );
  const times = notes.map((path) => statSync(join(root, path), { throwIfNoEntry: false })?.ctimeMs);
  return { hash, stats: `${hash} ${times.join()}` };
}

/** A hash of the links, the folders that a copy only links to, and the files outside the workspace. */
export async function hashUncopied(
  place: FileStore & { cache: Cache },
  { links, linked }: UnlistedFiles,
  reads?: RegExp,
): Promise<string> {
  const { staged, changed } = await listOutside(place);
  const stats = [...linked.values()].flat().filter(([path]) => reads?.test(path) ?? true);
  return hashText(JSON.stringify([staged, await idsOnDisk(place, changed), [...links], stats]));
}
