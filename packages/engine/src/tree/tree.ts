import type { Entry, Source } from '../source/source';

/** Files that a tree has in place of its revision's own. Undefined takes a file out. */
export type Overrides = Map<string, Entry | undefined>;

/** One revision of the workspace, for rules that read more than one file. */
export interface Tree {
  source: Source;
  /** Returns a folder that holds it: the workspace root if that will do, or else a temporary copy. */
  checkOut(this: void): Promise<string>;
  /** The id of each file's content, with the overrides and the files that git ignores. */
  ids(this: void): Promise<Map<string, string>>;
  /** Whether the files on disk are still those that `ids` saw. A result is cached only then. */
  isUnchanged(this: void): Promise<boolean>;
  /** A hash of what all trees share and `ids` lacks, such as the installed packages. */
  surroundings(this: void): Promise<string>;
}
