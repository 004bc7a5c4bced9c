import { folderOf } from '@nx-debt/core';
import type { FileStat } from './read-index';

export interface DiskStat {
  ctimeMs: number;
  /** Stands for the content, if it can be trusted to. */
  stamp?: bigint;
}

/** One version of one file. */
export interface Entry {
  path: string;
  /** The git blob that holds its content, as far as git knows. */
  blob?: string;
  /** The .gitattributes files of its revision. Without them, the blob is read as git stores it. */
  attributes?: Entry[];
  /** It has been read, and a checkout converts it, so the blob's id does not stand for its content. */
  isConverted?: boolean;
  /** The content is read from the work tree, not from git. */
  onDisk?: boolean;
  /** The content, if it has been read already. */
  bytes?: Buffer;
  /** The bytes are an editor's, and change with each key. Their results are not worth keeping. */
  isUnsaved?: boolean;
  /** Git has seen that it differs from its index. */
  isEdited?: boolean;
  /** Git's index does not have its path. */
  isUntracked?: boolean;
  isExecutable?: boolean;
  /** It is a link, and `bytes` hold its target. Only a tool's settings are listed so. */
  isLink?: boolean;
  diskStat?: DiskStat;
  /** Git's stat for the file, where it can stand in for reading it. */
  trustedStat?: FileStat;
  /** Its size when git last wrote or staged it. */
  size?: number;
}

/** It never changes, so what is worked out from it can be kept. */
export type Entries = ReadonlyMap<string, Entry>;

/** Anything that git tracks, such as a link or a submodule. */
export interface Tracked {
  path: string;
  mode: string;
  blob: string;
}

/** The regular files of the work tree, the index or a git tree, by path. */
export interface Source {
  entries: Entries;
  isWorkTree: boolean;
  /** The commit or tree that also has its links, its submodules and what lies outside the workspace. Without one, those are today's. */
  gitTree?: string;
  /** The links and submodules in the workspace, if its listing had them. */
  irregular?: Tracked[];
}

/** As a source's `gitTree`: git's index. */
export const INDEX = ':index';

/** What a command can learn of a file apart from its content: its mode, and whether `git grep` looks at it. */
export const traitsOf = ({ isExecutable, isUntracked }: Entry): string =>
  `${isExecutable ? '*' : ''}${isUntracked ? '?' : ''}`;

/** A run asks the same of a listing for each side and each tool, and a large one takes long to go through. */
function keptFor<Key extends object, Value>(
  make: (entries: Entries, key: Key) => Value,
): (entries: Entries, key: Key) => Value {
  const known = new WeakMap<Entries, WeakMap<Key, Value>>();
  return (entries, key) => {
    const values = known.get(entries) ?? new WeakMap<Key, Value>();
    if (!values.has(key)) known.set(entries, values.set(key, make(entries, key)));
    return values.get(key) as Value;
  };
}

const keptFolders = keptFor((entries) => {
  const folders = new Set(['']);
  for (const path of entries.keys())
    for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
  return folders;
});

export const foldersOf = ({ entries }: Source): ReadonlySet<string> => keptFolders(entries, entries);

/** The paths that pass a test. The answer is kept for that very function. */
export const pathsWhere: (
  entries: Entries,
  test: (path: string, entry: Entry) => boolean,
) => readonly string[] = keptFor((entries, test) => {
  const paths: string[] = [];
  entries.forEach((entry, path) => test(path, entry) && paths.push(path));
  return paths;
});

/** The paths that only one of two listings has, or whose content or mode may differ. */
export const differingPaths: (before: Entries, after: Entries) => readonly string[] = keptFor(
  (before, after: Entries) => {
    const paths: string[] = [];
    if (before === after) return paths;
    let shared = 0;
    after.forEach((entry, path) => {
      const old = before.get(path);
      if (old) shared++;
      const isSame =
        old === entry ||
        (!!old?.blob && old.blob === entry.blob && !old.isExecutable === !entry.isExecutable);
      if (!isSame) paths.push(path);
    });
    if (shared < before.size) for (const path of before.keys()) if (!after.has(path)) paths.push(path);
    return paths;
  },
);
