import type { FailOn, Project } from '@nx-debt/core';

/** The options of `check`, `compare` and `walk`: the flags in camel case. */
export interface CommonOptions {
  /** Where the search for the workspace starts; the working directory by default. */
  cwd?: string;
  /** The root config. */
  config?: string;
  /** Only the files that match, from the workspace root. */
  collectFrom?: string | string[];
  /** debt-collector's `--include`: takes the place of the root config's `include`. */
  include?: string;
  /** Only these files and folders, from `cwd`. Each must exist. */
  paths?: string[];
  /** Only the files for which this holds. It gets paths from `cwd`, also of files that exist only in other revisions. */
  filter?(path: string): boolean;
  /** Only the rules with these ids. */
  rule?: string | string[];
  /** Only the rules with any of these tags. */
  tags?: string | string[];
  /** Only these codes of a tool. `false` is another option: it leaves source code out of the dashboard. */
  code?: string | string[] | boolean;
  /** Only the files of these CODEOWNERS owners. */
  owner?: string | string[];
  /** Only the files of these projects. */
  project?: string | string[];
  /** `false` neither reads nor writes the cache, and so does `noCache`. */
  cache?: boolean;
  noCache?: boolean;
  /** Says on stderr which parts of a tool's work run, and why. */
  explain?: boolean;
  requireBranch?: string;
  requireClean?: boolean;
  requireUpToDate?: boolean;
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The options that decide which rules an analyzer has. They hold for all its calls. */
export type AnalyzerOptions = Pick<
  CommonOptions,
  'cwd' | 'config' | 'rule' | 'tags' | 'code' | 'cache' | 'noCache' | 'explain'
>;

/** The options of one call of an analyzer. */
export type CallOptions<Options> = Omit<Options, keyof AnalyzerOptions>;

export interface CheckOptions extends CommonOptions {
  /** List only this many files; the totals stay whole. */
  limitTop?: number;
  /** Only the files changed since this revision, committed or not. */
  changedSince?: string;
}

export interface CompareOptions extends CommonOptions {
  /** The base; `base` is the same. */
  revision?: string;
  base?: string;
  /** The other side; the work tree by default. */
  head?: string;
  staged?: boolean;
  /** `false` uses the base itself, not the merge base, and so does `noCommonAncestor`. */
  commonAncestor?: boolean;
  noCommonAncestor?: boolean;
  failOn?: FailOn;
  /** Whether a change fails that adds a finding and hides it. False holds only where no config sets `gate.strict`. */
  strict?: boolean;
  noStrict?: boolean;
  /** Each is like a `Debt-Accept` line of a commit: `'OLD_CLIENT, ANY -- the reason'`. */
  accept?: string | string[];
  /** Also fails if the chosen rules have a finding left in the chosen files, or the change hid one. */
  expectPaid?: boolean;
}

export interface FixOptions
  extends Omit<CheckOptions, 'limitTop'>, Pick<CompareOptions, 'revision' | 'base'> {
  /** Writes nothing, and gives the changes as a diff. */
  dryRun?: boolean;
  /** Only the findings that `compare` lists as added. */
  added?: boolean;
  /** At most this many files, in the order of their paths. */
  limit?: number;
}

export interface WalkOptions extends CommonOptions {
  /** How many revisions; 10 by default. */
  revlength?: number;
  by?: 'tag' | 'commit' | 'day' | 'week' | 'month';
}

/** What the program around the engine brings to a run. */
export interface Embedder {
  /** The file of the policy package, which the engine may not import. */
  policyModule: string;
  /** debt-collector takes the working directory as the root. */
  rootIsCwd?: boolean;
  /** The hash of a commit that `check` scores in place of the work tree. */
  checksCommit?: string;
  onProgress?(done: number, total: number, unit?: string): void;
  /** Gets which tools are running, whenever that changes; undefined once none is. */
  onStatus?(text?: string): void;
  /** Gets a line for the parts that a tool is about to run, with what made them run. */
  onExplain?(line: string): void;
  /** Takes a fixed file in place of the disk. False if the file is no longer `before`. */
  writeFixed?(path: string, before: Buffer, after: Buffer): boolean;
  /** Called before `fix` writes. The signal stops the writing, with an error that lists what was written. */
  interruption?(): AbortSignal;
  /** Nx's projects, which take the place of those found by their manifests. */
  projects?: Project[];
  /** Whether the report covers a project; all by default. */
  selects?(project: string): boolean;
}
