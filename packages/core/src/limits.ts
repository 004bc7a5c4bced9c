const MB = 1024 * 1024;

/** Limits that a config may change. */
export const DEFAULT_LIMITS: { maxFileBytes: number; ruleTimeoutMs: number; toolTimeoutMs: number } = {
  maxFileBytes: 10 * MB,
  ruleTimeoutMs: 10_000,
  toolTimeoutMs: 1_200_000,
};

/** A policy rule reads a whole tree and ESLint may build a whole program, so they get this many timeouts. */
export const SLOW_STEP_TIMEOUTS = 12;

/** How much memory one rule may take on one file. */
export const RULE_MEMORY_BYTES: number = 1024 * MB;

/** The size of `.debt/cache`, the files in it, and the files that one set of rules has before they are merged. */
export const CACHE_LIMITS: { bytes: number; files: number; segments: number } = {
  bytes: 128 * MB,
  files: 64,
  segments: 8,
};
