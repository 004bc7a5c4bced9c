import { RULE_MEMORY_BYTES } from '@nx-debt/core';
import { SLOT } from './tasks';

const POLL_MS = 50;

/**
 * Calls `onFault` when one step of a task takes too much time or memory. Returns the function that stops watching.
 * It counts polls, not the clock, so a machine that slept does not blame a rule.
 */
export function watch(state: Int32Array, onFault: (problem: string) => void): () => void {
  let seen = { step: 0, waitedMs: 0, memory: 0 };
  const timer = setInterval(() => {
    const step = Atomics.load(state, SLOT.step);
    if (step === 0 || step !== seen.step) {
      seen = { step, waitedMs: 0, memory: process.memoryUsage.rss() };
      return;
    }
    const timeoutMs = Atomics.load(state, SLOT.timeoutMs);
    if ((seen.waitedMs += POLL_MS) >= timeoutMs) {
      onFault(
        `it did not finish in ${timeoutMs} ms. Look for an endless loop or a regular expression that backtracks, or raise limits.ruleTimeoutMs.`,
      );
    } else if (!state[SLOT.isSlow] && process.memoryUsage.rss() - seen.memory > RULE_MEMORY_BYTES) {
      // V8 can abort the whole process when a worker reaches its heap limit, so the rule is stopped before that.
      onFault(`it ran out of memory, having taken over ${RULE_MEMORY_BYTES / 2 ** 20} MB.`);
    }
  }, POLL_MS);
  return () => clearInterval(timer);
}
