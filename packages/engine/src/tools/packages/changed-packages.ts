import { type PathTest, byText, nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { type FileStore, readTexts } from '../../git/read-entries';
import type { Source } from '../../git/source';
import { type Locked, isLockfile, lockedPackages } from '../../checkout/lockfiles';

export interface PackageChange {
  /** The packages that one side lacks, or has in another version. Those that a manifest names come first. */
  names: string[];
  /** A lockfile can also differ in other things, such as the links between the workspace's own packages. */
  touchesLockfile: boolean;
}

type Texts = Map<string, string>;
type Manifest = Record<string, Record<string, unknown> | undefined> & { name?: string };

const LISTS = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'peerDependencies',
  'overrides',
  'resolutions',
];

const isManifest = (path: string): boolean => nameOf(path) === 'package.json';

async function textsOf(place: FileStore, { entries }: Source, paths: string[]): Promise<Texts> {
  const texts = await readTexts(
    place,
    paths.flatMap((path) => entries.get(path) ?? []),
  );
  return new Map([...texts].map(([{ path }, text]) => [path, text.replaceAll('\r\n', '\n')]));
}

/** The files of a kind whose text differs between two sources. */
export async function differingFiles(
  place: FileStore,
  sides: [Source, Source],
  isOfKind: PathTest,
): Promise<string[]> {
  const paths = [...new Set(sides.flatMap(({ entries }) => [...entries.keys()].filter(isOfKind)))].filter(
    (path) => {
      const [a, b] = sides.map(({ entries }) => entries.get(path));
      return a !== b && (a?.blob === undefined || a.blob !== b?.blob || !!a.bytes || !!b.bytes);
    },
  );
  const before = await textsOf(place, sides[0], paths);
  const after = await textsOf(place, sides[1], paths);
  return paths.filter((path) => before.get(path) !== after.get(path));
}

function namesThatDiffer(before: Locked[], after: Locked[]): string[] {
  const [a, b] = [before, after].map((list) => new Set(list.map(String)));
  return [...before, ...after]
    .filter((it) => !a?.has(String(it)) || !b?.has(String(it)))
    .map(([name]) => name);
}

/** What each manifest takes from outside the workspace, by its package's name, which outlasts a move. */
function declaredIn(texts: Texts): Map<string, Locked[]> {
  const manifests = [...texts].map(([path, text]) => ({ path, manifest: (parse(text) ?? {}) as Manifest }));
  const own = new Set(manifests.map(({ manifest }) => manifest.name));
  const isLink = ([name, range]: Locked): boolean =>
    /^"(workspace|link|portal):/.test(range) || (own.has(name) && !/\.tgz"$|^"npm:/.test(range));
  const declared = new Map<string, Locked[]>();
  for (const { path, manifest } of manifests) {
    const lists = [...LISTS.map((key) => manifest[key]), manifest.pnpm?.overrides];
    const ranges = lists
      .flatMap((list) => Object.entries(list ?? {}))
      .map(([name, range]): Locked => [name, JSON.stringify(range)]);
    const owner = path === 'package.json' ? '' : (manifest.name ?? path);
    declared.set(owner, [...(declared.get(owner) ?? []), ...ranges.filter((it) => !isLink(it))]);
  }
  return declared;
}

async function changedInManifests(place: FileStore, sides: [Source, Source]): Promise<string[]> {
  const read = async (source: Source): Promise<Map<string, Locked[]>> =>
    declaredIn(await textsOf(place, source, [...source.entries.keys()].filter(isManifest)));
  const before = await read(sides[0]);
  const after = await read(sides[1]);
  return [
    // A new project that takes only what others have changes nothing for those.
    ...namesThatDiffer([...before.values()].flat(), [...after.values()].flat()),
    ...[...before].flatMap(([owner, list]) => namesThatDiffer(list, after.get(owner) ?? [])),
  ];
}

export async function changedPackages(place: FileStore, sides: [Source, Source]): Promise<PackageChange> {
  const paths = await differingFiles(place, sides, (path) => isManifest(path) || isLockfile(path));
  const lockfiles = paths.filter(isLockfile);
  const lockedIn = async (source: Source): Promise<Locked[]> =>
    [...(await textsOf(place, source, lockfiles))].flatMap(([path, text]) => lockedPackages(path, text));
  const declared = paths.some(isManifest) ? await changedInManifests(place, sides) : [];
  const locked = namesThatDiffer(await lockedIn(sides[0]), await lockedIn(sides[1]));
  return {
    names: [...new Set([...declared.sort(byText), ...locked.sort(byText)])],
    touchesLockfile: lockfiles.length > 0,
  };
}
