import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { byText, folderOf, hashText, inFolder, isInside, nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { foldersAbove } from '../../checkout/installed-packages';
import {
  LOCKFILES,
  MANAGERS,
  type Manager,
  NOTES,
  isLockfile,
  withoutOwnVersions,
} from '../../checkout/lockfiles';
import { lookAt } from '../../checkout/mirror';
import type { Tree } from '../../checkout/tree';
import type { Entry } from '../../git/source';
import { DEPENDENCIES, objectOf, pathAt } from '../../projects/reach/layout';
import { readParsed } from '../../projects/reach/read-parsed';
import type { JobContext } from '../job';

/** A folder in which a package manager installs, as one revision has it. */
export interface Install {
  folder: string;
  lockfile?: (typeof LOCKFILES)[number];
  manager: Manager;
  /** The paths of its patches. */
  patches: string[];
  /** Stands for what gets installed. */
  hash: string;
}

/** A tree with the files that git tracks for it, also those outside the workspace. */
export interface Tracked {
  tree: Tree;
  outside: Map<string, Entry>;
}

const entryAt = ({ tree, outside }: Tracked, path: string): Entry | undefined =>
  tree.files.get(path) ?? outside.get(path);
const pathsOf = ({ tree, outside }: Tracked): string[] => [...tree.files.keys(), ...outside.keys()];

/** pnpm and Yarn install a copy of a folder that they name by `file:`, as pnpm does for an injected package. */
const readLockfile = (path: string, text: string): { hash: string; copied: string[] } => ({
  hash: hashText(withoutOwnVersions(text)),
  copied: path.endsWith('.json') ? [] : [...new Set(text.match(/(?<=\bfile:)[^\s'",:()#]+/g))],
});

/** Without a lockfile, only the manifests tell: what they take from outside the workspace, whichever of them does. */
async function declaredPackages(context: JobContext, { tree }: Tracked): Promise<string[]> {
  const entries = [...tree.files.values()].filter(({ path }) => nameOf(path) === 'package.json');
  const parsed = await readParsed(context, tree, entries, {
    kindOf: () => 'ranges',
    parse: (_, text) => objectOf(parse(text)),
  });
  const own = new Set([...parsed.values()].map(({ name }) => name));
  const ranges = [...parsed.values()]
    .flatMap((json) =>
      [...DEPENDENCIES, 'overrides', 'resolutions'].flatMap((key) => Object.entries(objectOf(json[key]))),
    )
    .filter(([name, range]) => !own.has(name) && !/^(workspace|link|portal):/.test(String(range)));
  return [...new Set(ranges.map((it) => JSON.stringify(it)))].sort(byText);
}

/** The manager that last installed in a folder. */
export function installedBy(folder: string): Manager | undefined {
  const timeOf = (note: string): number => lookAt(join(folder, note))?.mtimeMs ?? 0;
  const [newest] = Object.keys(NOTES)
    .filter(timeOf)
    .sort((a, b) => timeOf(b) - timeOf(a));
  return newest ? NOTES[newest] : undefined;
}

async function describe(context: JobContext, side: Tracked, folder: string): Promise<Install> {
  // Another manager's lockfile may lie forgotten beside the one in use.
  const inUse = installedBy(join(context.root, folder));
  const present = LOCKFILES.filter((name) => entryAt(side, inFolder(folder, name)));
  const lockfile = present.find((name) => MANAGERS[name] === inUse) ?? present[0];
  const entry = lockfile && entryAt(side, inFolder(folder, lockfile));
  const parsed = await readParsed(context, side.tree, entry ? [entry] : [], {
    kindOf: nameOf,
    parse: readLockfile,
  });
  const { hash, copied = [] } = (entry && parsed.get(entry)) ?? {};
  const paths = pathsOf(side);
  const patches = paths
    .filter((path) => path.endsWith('.patch') && isInside(inFolder(folder, 'patches'), path))
    .sort(byText);
  const folders = copied.map((it) => pathAt(folder, it)).filter((it) => it !== folder);
  const sources =
    folders.length > 0
      ? paths.filter((path) => !path.endsWith('.md') && folders.some((it) => isInside(it, path)))
      : [];
  // Bun's older lockfile is no text.
  const whole = [...patches, ...sources, ...(lockfile === 'bun.lockb' ? [inFolder(folder, lockfile)] : [])];
  const ids = await side.tree.idsOf(whole.map((path) => entryAt(side, path) as Entry));
  return {
    folder,
    lockfile,
    manager: lockfile ? MANAGERS[lockfile] : (inUse ?? 'npm'),
    patches,
    hash: hashText(JSON.stringify([hash ?? (await declaredPackages(context, side)), [...ids].sort()])),
  };
}

/** The folders of all installs, and those in which a revision's differs from today's. */
export async function compareInstalls(
  context: JobContext,
  sides: { revision: Tracked; today: Tracked },
): Promise<{ folders: string[]; differing: (Install & { todays: Install })[] }> {
  const above = foldersAbove(context);
  const locked = [...pathsOf(sides.revision), ...pathsOf(sides.today)]
    .filter(isLockfile)
    .map(folderOf)
    .filter((folder) => !folder.startsWith('..') || above.includes(folder));
  const hasOneForRoot = locked.some((folder) => folder === '' || above.includes(folder));
  const folders = [...new Set([...locked, ...(hasOneForRoot ? [] : [''])])].sort(byText);
  const differing = [];
  for (const folder of folders) {
    // The lockfile of an example or a fixture may never be installed.
    const isUsed = folder === '' || existsSync(join(context.root, folder, 'node_modules'));
    if (
      !isUsed ||
      !['package.json', ...LOCKFILES].some((name) => entryAt(sides.revision, inFolder(folder, name)))
    )
      continue;
    const install = await describe(context, sides.revision, folder);
    const todays = await describe(context, sides.today, folder);
    if (install.hash !== todays.hash) differing.push({ ...install, todays });
  }
  return { folders, differing };
}
