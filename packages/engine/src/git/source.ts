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

/** The regular files of the work tree, the index or a git tree, by path. */
export interface Source {
  entries: Map<string, Entry>;
  isWorkTree: boolean;
  /** The commit or tree that also has its links, its submodules and what lies outside the workspace. Without one, those are today's. */
  gitTree?: string;
}

/** As a source's `gitTree`: git's index. */
export const INDEX = ':index';

/** What a command can learn of a file apart from its content: its mode, and whether `git grep` looks at it. */
export const traitsOf = ({ isExecutable, isUntracked }: Entry): string =>
  `${isExecutable ? '*' : ''}${isUntracked ? '?' : ''}`;

export function foldersOf({ entries }: Pick<Source, 'entries'>): Set<string> {
  const folders = new Set(['']);
  for (const path of entries.keys())
    for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
  return folders;
}
