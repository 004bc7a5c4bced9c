import type { Entry, Source } from '../git/source';

/** Files that a tree has in place of its revision's own. Undefined takes a file out. */
export type Overrides = Map<string, Entry | undefined>;

/** One revision of the workspace, for rules that read more than one file. */
export interface Tree {
  source: Source;
  /** The source's files with the overrides. */
  files: Map<string, Entry>;
  /** Those, and the files that git ignores. */
  allFiles(this: void): Promise<Map<string, Entry>>;
  /** The symbolic links, with their targets as written. */
  links(this: void): Promise<Map<string, string>>;
  /** Returns a folder that holds it: the workspace root if that will do, or else a temporary copy. */
  checkOut(this: void): Promise<string>;
  /** The id of each file's content. */
  idsOf(this: void, entries: Iterable<Entry>): Promise<Map<string, string>>;
  /** A hash of the installed packages. */
  packages(this: void): Promise<string>;
  /** A hash of what no tree copies: submodules, large ignored folders, and the rest of the repository. */
  uncopied(this: void, reads?: RegExp): Promise<string>;
  /** The paths whose ids were asked for, and that have changed on disk since they were listed. */
  changedOnDisk(this: void): string[];
  /** Whether the packages are still those that `packages` saw. */
  hasSamePackages(this: void): Promise<boolean>;
}

/** One of today's installed packages, for a tree that has installed its own. */
export interface LentPackage {
  /** The folder whose node_modules has it, from the root. */
  home: string;
  name: string;
  /** Where it is installed today. */
  todays: string;
  /** Otherwise it only stands in where the tree lacks it. */
  replaces: boolean;
}

/** How a revision gets packages and generated files of its own, in place of today's. */
export interface Preparation {
  /** Trees of one revision with the same key share one run. */
  key: string;
  run(checkout: string): Promise<void>;
  loans(): LentPackage[];
}
