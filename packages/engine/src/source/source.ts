import type { Stats } from 'node:fs';

/** What the file system says of a file. */
export type FileStat = Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs' | 'ino'>;

export interface Look {
  ctimeMs: number;
  /** Stands for the content, if it can be trusted to. */
  stamp?: bigint;
}

/** One version of one file. */
export interface Entry {
  path: string;
  /** The git blob that holds its content, as far as git knows. */
  blob?: string;
  /** The content is read from the work tree, not from git. */
  onDisk?: boolean;
  /** The content, if it has been read already. */
  bytes?: Buffer;
  look?: Look;
  /** Git vouches that the file on disk is as it was when it had this stat. */
  vouched?: FileStat;
}

/** The regular files of the work tree, the index or a git tree, by path. */
export interface Source {
  entries: Map<string, Entry>;
  isWorkTree: boolean;
}

/** Git's modes for regular files start with 100; links and submodules are not followed. */
export const isFileMode = (text: string, at = 0): boolean => text.startsWith('100', at);
