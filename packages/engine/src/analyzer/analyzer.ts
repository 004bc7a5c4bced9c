import type { Check, Compare, Finding, Gate, HiddenCause, RuleInfo, Walk } from '@nx-debt/core';
import type { CallOptions, CheckOptions, CompareOptions, WalkOptions } from '../options';

export interface UnsavedOptions {
  /** Texts that count as saved in the work tree, by path. A config counts only as it is on disk. */
  unsaved?: Record<string, string>;
}

export interface ReviewOptions extends Pick<CompareOptions, 'revision' | 'signal'> {
  /** For `review`: the last result of any analyzer's `reviewTree`, which the gate then weighs too. */
  tree?: TreeReview;
}

export interface ReviewedFinding extends Finding {
  /** Its rule, as the file's folder has it. */
  info: RuleInfo;
  /** Whether `compare` lists it as added. */
  isNew: boolean;
  /** For a new one: the project that the gate charges. */
  project?: string;
  /** For one under `hidden`: what hides it. */
  cause?: HiddenCause;
}

/** What an editor shows. Its paths are from the workspace root. */
export interface Review {
  /** Of the file rules, for each of the texts that the config covers. */
  findings: Map<string, ReviewedFinding[]>;
  /** Those that the change adds and hides without a reason, in any file. A strict gate fails them. */
  hidden: Map<string, ReviewedFinding[]>;
  /** The verdict of `compare`. It is whole if `tree` is given, or neither `hasTreeRules` nor `editsConfig` holds. */
  gate?: Gate;
  /** As `compare` gives them, but without the tree rules and the files under `failures`. */
  base?: Compare['base'];
  delta?: number;
  /** Why there is no `base`. No finding is new then. */
  noBase?: string;
  /** The files that a rule failed on, with the error. They are tried again once they or the rules change. */
  failures: Map<string, string>;
  /** `reviewTree` has something to do if either holds. */
  hasTreeRules: boolean;
  editsConfig: boolean;
}

export interface TreeReview {
  /** By path from the workspace root, for all saved files. */
  findings: Map<string, ReviewedFinding[]>;
  /** As in a `Review`: those of the tree rules, and those that an edit of a config hides. */
  hidden: Map<string, ReviewedFinding[]>;
  /** The tree rules' part of the change in score. */
  delta: number;
}

/**
 * Keeps the rules, the listing of files, the base, the cache and the workers of one workspace from call to call.
 * It does not watch the disk: `invalidate` tells it what changed. Calls run one after the other, and
 * each can be cancelled through its `signal`. The paths that it takes are absolute, or from `cwd`.
 */
export interface Analyzer {
  check(options?: CallOptions<CheckOptions>): Promise<Check>;
  compare(options?: CallOptions<CompareOptions> & UnsavedOptions): Promise<Compare>;
  walk(options?: CallOptions<WalkOptions>): Promise<Walk>;
  /** The findings of the file rules in a text, as if it were saved at a path. */
  scanText(path: string, text: string, options?: { signal?: AbortSignal }): Promise<Finding[]>;
  /** The text with these of its findings fixed; undefined if none of them can be. */
  fixText(path: string, text: string, findings: Pick<Finding, 'fingerprint'>[]): Promise<string | undefined>;
  /** The findings of the file rules in several texts, by path, and which would be new if all were saved. */
  review(texts: Record<string, string>, options?: ReviewOptions): Promise<Review>;
  /** The findings of the rules that may read any file, and which are new. */
  reviewTree(options?: ReviewOptions): Promise<TreeReview>;
  /** Says that these files changed, or without them that anything may have, such as the branch. */
  invalidate(paths?: Iterable<string>): void;
  /** Cancels the calls under way, and resolves once every process that they started has ended. */
  close(): Promise<void>;
}
