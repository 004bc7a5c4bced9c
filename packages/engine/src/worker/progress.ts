import { writeSync } from 'node:fs';
import { FAULT_DESCRIPTOR, type Fault } from '../scan/tasks';

/** The slots of the memory through which a rule process tells its watchdog thread what it is doing. */
export const SLOT = {
  /** Changes with every rule and file; 0 while none of the user's rules runs. */
  step: 0,
  file: 1,
  rule: 2,
  timeoutMs: 3,
  /** 1 for a step that reads many files, and so may use much memory. */
  isSlow: 4,
} as const;

export const createProgress = (): Int32Array =>
  new Int32Array(new SharedArrayBuffer(Object.keys(SLOT).length * Int32Array.BYTES_PER_ELEMENT));

/** Tells the parent what went wrong and where, and kills this process. That is safe inside a native call too. */
export function die(progress: Int32Array, problem: string): void {
  const [step, rule, file] = [SLOT.step, SLOT.rule, SLOT.file].map((slot) => Atomics.load(progress, slot));
  const fault: Fault = { problem, at: step ? { rule: rule as number, file: file as number } : undefined };
  try {
    writeSync(FAULT_DESCRIPTOR, `${JSON.stringify(fault)}\n`);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}
