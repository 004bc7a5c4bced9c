import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { byText, hashText, inFolder } from '@nx-debt/core';
import type { Cache } from '../cache';
import { foldersUp, leadsOut, namesIn, pathFrom, readText } from '../files';
import type { FileStore } from '../git/read-entries';
import { type Source, pathsWhere } from '../git/source';
import { contentIds } from './content-ids';
import { walk } from './ignored-files';
import { LOCKFILES, NOTES, isLockfile, withoutOwnVersions } from './lockfiles';
import { CACHES, STORES, isPackageJson, manifestFolders, packagesIn } from './node-modules';

/** What is installed today. */
export interface InstalledPackages {
  /** It also stands for the files above the workspace that a tool may find by looking upwards. */
  hash: string;
  /** For this machine alone. It also changes when the same packages are installed again. */
  stats: string;
  /** The files in node_modules that no installer wrote, such as Prisma's client. */
  generated: string[];
  hasAny: boolean;
}

type Place = FileStore & { cache: Cache; workTree: Source };

/** The folders above the workspace root, up to the top of its repository, as paths from that root. */
export const foldersAbove = ({ repository }: FileStore): string[] =>
  repository?.prefix ? repository.prefix.split('/').map((_, index) => `${'../'.repeat(index)}..`) : [];

/** The files of node_modules that a patch of patch-package changes. */
export const patchedFiles = (patch: string): string[] =>
  patch.match(/(?<=^\+\+\+ b\/)node_modules\/.*?(?=\s*$)/gm) ?? [];

const idsOnDisk = (place: Place, paths: string[]): Promise<Map<string, string>> =>
  contentIds(
    place,
    paths.map((path) => ({ path, onDisk: true })),
  );

function cached(cache: Cache, key: string, make: () => string): string {
  if (cache.get(key) === undefined) cache.set(key, make());
  return cache.get(key) as string;
}

/** A generator writes a package that no lockfile has, or a dot folder: under pnpm, beside its own package's real folder. */
function generatedFiles(
  { root, cache }: Place,
  installs: Map<string, [string, string?][]>,
  notes: Map<string, string>,
): string[] {
  const folders = [...installs].flatMap(([modules, packages]) =>
    packages.flatMap(([name, target]) => (target ? [] : [[modules, name]])),
  );
  const unlisted = cached(cache, `unlisted ${hashText(JSON.stringify([folders, [...notes]]))}`, () => {
    const text = [...notes.keys()].map((path) => readText(join(root, path))).join();
    const names = new Set(text.match(/(?<![\w.-])(@[\w.-]+\/)?[\w.-]+(?=[@"':])/g));
    return JSON.stringify(folders.filter(([, name = '']) => !names.has(name)).map((it) => it.join('/')));
  });
  const besideReal = [...installs.values()].flat().flatMap(([name, target]) => {
    const path = target && pathFrom(root, target);
    return path && /\/\.pnpm\/.*\/node_modules\//.test(path) ? path.slice(0, -name.length - 1) : [];
  });
  const dotted = [...new Set([...installs.keys(), ...besideReal])].flatMap((modules) =>
    namesIn(join(root, modules))
      .filter((name) => name.startsWith('.') && name !== '.bin' && !STORES.test(name) && !CACHES.test(name))
      .map((name) => inFolder(modules, name)),
  );
  const filesIn = (paths: string[]): string[] => paths.flatMap((path) => [...walk(root, path).keys()]);
  return [
    ...filesIn(JSON.parse(unlisted) as string[]),
    ...filesIn(dotted).filter((path) => /\.[cm]?ts$/.test(path)),
  ];
}

export async function describeInstalled(place: Place): Promise<InstalledPackages> {
  const { root, repository, workTree, cache } = place;
  // Node looks further up than the repository, as from a worktree that lies inside its main checkout.
  const folders = [
    ...foldersUp(root).map((it) => pathFrom(root, it)),
    ...manifestFolders(pathsWhere(workTree.entries, isPackageJson)),
  ];
  const installs = new Map(
    [...new Set(folders)]
      .sort(byText)
      .map((folder) => inFolder(folder, 'node_modules'))
      .map((modules) => [modules, packagesIn(join(root, modules)).sort(([a], [b]) => byText(a, b))] as const)
      .filter(([, packages]) => packages.length > 0),
  );
  const homes = [...new Set(['', ...[...installs.keys()].map((it) => dirname(it).replace(/^\.$/, ''))])];
  const noteNames = [...LOCKFILES, ...Object.keys(NOTES)];
  const notes = await idsOnDisk(
    place,
    homes.flatMap((home) => noteNames.map((name) => inFolder(home, name))),
  );
  const locked = [...notes].map(([path, id]) =>
    cached(cache, `locked ${id}`, () => hashText(withoutOwnVersions(readText(join(root, path)) ?? ''))),
  );

  // These change without a new version: a package that is linked from elsewhere, pnpm's or Yarn's copy of a folder, a patched file.
  const isLive = (name: string, target: string): boolean =>
    /[\\/]\.pnpm[\\/][^\\/]*file\+/.test(target) ||
    (name !== 'nx-debt' &&
      leadsOut(pathFrom(repository?.top ?? root, target)) &&
      !target.includes('node_modules'));
  const live = [...installs.values()]
    .flat()
    .flatMap(([name, target]) => (target && isLive(name, target) ? pathFrom(root, target) : []));
  for (const modules of installs.keys())
    for (const name of readText(join(root, modules, '.yarn-integrity'))?.match(/(?<=")[^"]+(?=@file:)/g) ??
      [])
      live.push(inFolder(modules, name));
  const patched = homes.flatMap((home) =>
    [...walk(root, inFolder(home, 'patches')).keys()]
      .flatMap((path) => (path.endsWith('.patch') ? patchedFiles(readText(join(root, path)) ?? '') : []))
      .map((path) => inFolder(home, path)),
  );
  const above = foldersAbove(place).flatMap((folder) =>
    namesIn(join(root, folder)).map((name) => inFolder(folder, name)),
  );
  const generated = generatedFiles(place, installs, notes);
  const ids = await idsOnDisk(place, [
    ...[...new Set(live)].flatMap((folder) => [...walk(root, folder, { hasProjects: true }).keys()]),
    ...patched,
    ...generated,
    ...above.filter((path) => !isLockfile(path) && !path.endsWith('.md')),
  ]);
  const names = [...installs].map(([modules, packages]) => [modules, packages.map(([name]) => name)]);
  const hash = hashText(JSON.stringify([names, locked.sort(), [...ids].sort()]));
  const times = [...notes.keys()]
    .sort()
    .map((path) => statSync(join(root, path), { throwIfNoEntry: false })?.ctimeMs);
  return { hash, stats: `${hash} ${times.join()}`, generated, hasAny: installs.size > 0 };
}
