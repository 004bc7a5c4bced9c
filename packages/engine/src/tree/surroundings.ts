import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { byText, folderOf, hashText, inFolder, nameOf } from '@nx-debt/core';
import type { Cache } from '../cache/cache';
import { foldersUp, pathFrom } from '../files';
import { gitFields, runGit } from '../git/run-git';
import type { Place } from '../source/read-entries';
import type { Source } from '../source/source';
import { contentIds } from './content-ids';
import type { Extras } from './extras';
import { LOCKFILES } from './lockfiles';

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
export const foldersAbove = ({ root, repository }: Place): string[] =>
  foldersUp(root).slice(1, repository?.prefix ? repository.prefix.split('/').length + 1 : 0);

/** For a workspace in a subfolder: git's ids of the rest of the repository, and the paths of its files that differ from those. */
async function listOutside({ root, repository }: Place): Promise<{ staged: string; changed: string[] }> {
  if (!repository?.prefix) return { staged: '', changed: [] };
  const outside = ['--', ':/', ':!.'];
  const [staged, status] = await Promise.all([
    runGit(repository, ['ls-files', '-z', '--stage', ...outside]),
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
    staged: staged + status.join(),
    changed: status.map((line) => pathFrom(root, join(repository.top, line.slice(3)))),
  };
}

/** A hash of the installed packages, the links, and the files outside the workspace. */
export async function hashSurroundings(
  place: Place & { cache: Cache; workTree: Source },
  extras: Extras,
): Promise<string> {
  const { root, workTree } = place;
  const above = foldersAbove(place).map((folder) => pathFrom(root, folder));
  const packages = [...workTree.entries.keys()]
    .filter((path) => nameOf(path) === 'package.json')
    .map(folderOf);
  const listings = [...new Set(['', ...above, ...packages])].sort(byText).map((folder) => ({
    folder,
    names: namesIn(join(root, folder, 'node_modules')).filter((name) => !name.startsWith('.')),
  }));
  const installs = listings.filter(({ names }) => names.length > 0);
  const notes = [...LOCKFILES, ...[...INSTALLED, ...GENERATED].map((name) => `node_modules/${name}`)];
  const outside = await listOutside(place);
  const files = [
    ...outside.changed,
    ...installs.flatMap(({ folder }) => notes.map((name) => inFolder(folder, name))),
    ...above.flatMap((folder) => namesIn(join(root, folder)).map((name) => inFolder(folder, name))),
  ];
  const ids = await contentIds(
    place,
    files.map((path) => ({ path, onDisk: true })),
  );
  return hashText(
    JSON.stringify([installs, outside.staged, [...ids].sort(), [...extras.links], [...extras.shared]]),
  );
}
