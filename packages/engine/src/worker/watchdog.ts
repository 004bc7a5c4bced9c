// A thread of each rule process. It still runs while a rule never returns.
import { parentPort, workerData } from 'node:worker_threads';
import { SLOT, die } from './progress';

export interface WatchdogData {
  progress: Int32Array;
  parent: number;
  maxBytes: number;
}

const POLL_MS = 50;

const { progress, parent, maxBytes } = workerData as WatchdogData;
let seen = { step: 0, waitedMs: 0, memory: 0 };

/** An orphan gets another parent, except on Windows. A signal alone would also reach a parent that is not yet reaped. */
function isOrphan(): boolean {
  try {
    return process.ppid !== parent || !process.kill(parent, 0);
  } catch {
    return true;
  }
}

// It counts polls, not the clock, so a machine that slept does not blame a rule.
setInterval(() => {
  if (isOrphan()) die(progress, 'its parent has ended.');
  const step = Atomics.load(progress, SLOT.step);
  if (step === 0 || step !== seen.step) {
    seen = { step, waitedMs: 0, memory: step && process.memoryUsage.rss() };
    return;
  }
  const timeoutMs = Atomics.load(progress, SLOT.timeoutMs);
  if ((seen.waitedMs += POLL_MS) >= timeoutMs) {
    die(
      progress,
      `it did not finish in ${timeoutMs} ms. Look for an endless loop or a regular expression that backtracks, or raise limits.ruleTimeoutMs.`,
    );
  } else if (!progress[SLOT.isSlow] && process.memoryUsage.rss() - seen.memory > maxBytes) {
    die(progress, `it ran out of memory, having taken over ${maxBytes / 2 ** 20} MB.`);
  }
}, POLL_MS);
parentPort?.postMessage('watching');
