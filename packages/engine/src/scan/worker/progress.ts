import { writeSync } from 'node:fs';
import { FAULT_DESCRIPTOR, type RuleCrash } from '../tasks';

/** The slots of the memory through which a thread tells the watchdog what it is doing. */
export const SLOT = {
  /** Changes with every rule and file; 0 while none of the user's rules runs. */
  step: 0,
  file: 1,
  rule: 2,
  timeoutMs: 3,
  /** 1 for a step that reads many files, and so may use much memory. */
  isSlow: 4,
  request: 5,
} as const;

export const createProgress = (): Int32Array =>
  new Int32Array(new SharedArrayBuffer(Object.keys(SLOT).length * Int32Array.BYTES_PER_ELEMENT));

/**
 * Tells the parent what went wrong, and kills this process. That is safe inside a native call too.
 * `threads` are those that may be to blame.
 */
export function die(problem: string, ...threads: Int32Array[]): void {
  const suspects = threads
    .filter((progress) => Atomics.load(progress, SLOT.step) !== 0)
    .map((progress) => ({
      request: Atomics.load(progress, SLOT.request),
      rule: Atomics.load(progress, SLOT.rule),
      file: Atomics.load(progress, SLOT.file),
    }));
  const fault: RuleCrash = { problem, suspects };
  try {
    writeSync(FAULT_DESCRIPTOR, `${JSON.stringify(fault)}\n`);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}
