/** Limits that a config may change. */
export const DEFAULT_LIMITS: { maxFileBytes: number; ruleTimeoutMs: number } = {
  maxFileBytes: 10 * 1024 * 1024,
  ruleTimeoutMs: 10_000,
};
