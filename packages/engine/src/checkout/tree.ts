import type { Entries, Entry, Source } from '../git/source';
import type { InstalledPackages } from './installed-packages';
import type { Lender } from './node-modules';

/** Files that a tree has in place of its revision's own. Undefined takes a file out. */
export type Overrides = Map<string, Entry | undefined>;

/** What a run may write to, and so must have a copy of. */
export type Harm = 'files' | 'packages';

/** The packages of a revision, where they are not today's. */
export interface OwnPackages {
  /** Stands for them, and for all else that was made with them. */
  key: string;
  /** `generated` are the paths of the files that were made in the lender's copy. */
  make(harm?: Harm): Promise<Lender & { generated: string[] }>;
}

/** What a run asks of the folder that it gets. */
export interface Needs {
  harm?: Harm;
  seesPackages?: boolean;
  /** A kept copy's files are not looked at. `changedByRun` then also has those that were damaged before the run. */
  trustsFiles?: boolean;
}

/** A tree in a folder. */
export interface Checkout {
  tree: Tree;
  folder: string;
  /** The tracked files that a run has changed in a copy. */
  changedByRun(): Promise<string[]>;
  /** The files that the user has saved or created since the listing, so that the folder may not hold what the ids say. */
  changedByUser(): { saved: string[]; created: string[] };
}

/** One revision of the workspace, for rules that read more than one file. */
export interface Tree {
  source: Source;
  /** The source's files with the overrides. */
  files: Entries;
  /** Those of their paths that pass a test. Other trees share the work if they are given the same function. */
  pathsWhere(this: void, test: (path: string) => boolean): string[];
  /**
   * Those, the submodules' files, those of the rest of the repository, and those that git ignores. If a folder has
   * moved, the entry of such a file has today's path.
   */
  allFiles(this: void): Promise<Map<string, Entry>>;
  /** Whether git ignores one of `allFiles`. */
  isIgnored(this: void, entry: Entry): boolean;
  /** The symbolic links, with their targets as written. */
  links(this: void): Promise<Map<string, string>>;
  /** The id of each file's content. */
  idsOf(this: void, entries: Iterable<Entry>): Promise<Map<string, string>>;
  /** Whether an entry that has just been read still had the content of its id. */
  isAsListed(this: void, entry: Entry): boolean;
  /** Those of git's settings by which a copy's file can have other line ends than its id says. */
  lineEnds(this: void): Promise<string>;
  /** What is installed today, which is where every revision's tools come from. */
  installed(this: void): Promise<InstalledPackages>;
  /** A hash of the packages that its code gets. */
  packages(this: void): Promise<string>;
  /** Returns the workspace root if that will do, or else a copy. */
  checkOut(this: void, needs?: Needs): Promise<Checkout>;
}
