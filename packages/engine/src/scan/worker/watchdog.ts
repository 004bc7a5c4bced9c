import { RULE_MEMORY_BYTES } from '@nx-debt/core';
import { SLOT, die } from './progress';

const POLL_MS = 50;

/** One rule on one file, as far as the watchdog has seen it. */
interface Step {
  progress: Int32Array;
  number: number;
  waitedMs: number;
  /** The process's memory when it was first seen. */
  memory: number;
  /** The most steps that have lasted at one time during this one, which is among them. */
  sharers: number;
}

/** An orphan gets another parent, except on Windows. A signal alone would also reach a parent that is not yet reaped. */
function isOrphan(parent: number): boolean {
  try {
    return process.ppid !== parent || !process.kill(parent, 0);
  } catch {
    return true;
  }
}

/** It counts polls, not the clock, so a machine that slept does not blame a rule. */
function checkTime(step: Step): void {
  const timeoutMs = Atomics.load(step.progress, SLOT.timeoutMs);
  if ((step.waitedMs += POLL_MS) < timeoutMs) return;
  die(
    `it did not finish in ${timeoutMs} ms. Look for an endless loop or a regular expression that backtracks, or raise limits.ruleTimeoutMs.`,
    step.progress,
  );
}

/** Memory is known only for the whole process, so steps that last side by side add up their allowances. */
function checkMemory(lasting: Step[], memory: number): void {
  for (const step of lasting) {
    step.sharers = Math.max(step.sharers, lasting.length);
    if (step.progress[SLOT.isSlow] || memory - step.memory <= RULE_MEMORY_BYTES * step.sharers) continue;
    const others = lasting.filter((other) => other !== step).map(({ progress }) => progress);
    die(
      `it ran out of memory, having taken over ${RULE_MEMORY_BYTES / 2 ** 20} MB.`,
      step.progress,
      ...others,
    );
  }
}

/** Ends this process when one of the threads passes a limit, or when the parent has gone. The list may grow. */
export function watch(threads: Int32Array[], parent: number): void {
  let steps: Step[] = [];
  setInterval(() => {
    if (isOrphan(parent)) die('its parent has ended.');
    const lasting = steps.filter(({ progress, number }) => Atomics.load(progress, SLOT.step) === number);
    const memory = process.memoryUsage.rss();
    lasting.forEach(checkTime);
    checkMemory(lasting, memory);
    const begun = threads
      .filter((progress) => !lasting.some((step) => step.progress === progress))
      .map((progress) => ({
        progress,
        number: Atomics.load(progress, SLOT.step),
        waitedMs: 0,
        memory,
        sharers: 1,
      }));
    steps = [...lasting, ...begun.filter(({ number }) => number !== 0)];
  }, POLL_MS);
}
