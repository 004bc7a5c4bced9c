/** What the file system says of a file. */
export interface Look {
  size: number;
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
}

/** The regular files of the work tree, the index or a git tree, by path. */
export interface Source {
  entries: Map<string, Entry>;
  isWorkTree: boolean;
}

/** Git's modes for regular files start with 100; links and submodules are not followed. */
export const isFileMode = (mode: string): boolean => mode.startsWith('100');
