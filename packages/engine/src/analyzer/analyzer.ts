import type { Check, Compare, Finding, Walk } from '@nx-debt/core';
import type { CallOptions, CheckOptions, CompareOptions, WalkOptions } from '../options';

/**
 * Keeps the rules, the listing of files, the cache and the workers of one workspace from call to call.
 * It does not watch the disk: `invalidate` tells it what changed. Calls run one after the other, and
 * each can be cancelled through its `signal`.
 */
export interface Analyzer {
  check(options?: CallOptions<CheckOptions>): Promise<Check>;
  compare(options?: CallOptions<CompareOptions>): Promise<Compare>;
  walk(options?: CallOptions<WalkOptions>): Promise<Walk>;
  /** The findings of the file rules in a text, as if it were saved at a path. Paths are absolute, or from `cwd`. */
  scanText(path: string, text: string, options?: { signal?: AbortSignal }): Promise<Finding[]>;
  /** Says that these files changed, or without them that anything may have, such as the branch. */
  invalidate(paths?: Iterable<string>): void;
  /** Cancels the calls under way, and resolves once every process that they started has ended. */
  close(): Promise<void>;
}
