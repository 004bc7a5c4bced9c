// One of piscina's threads, in which the user's rules run.
import { setImmediate } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { hashBytes, messageOf } from '@nx-debt/core';
import type { Answer, BatchTask, Request, HostStart, Tasks } from '../tasks';
import { SLOT, createProgress, die } from './progress';
import type { ReadTask } from './read-batch';
import { scanBatch } from './scan-batch';
import { actAsProcess, tellHost } from './thread-process';
import { type WorkerContext, createContext } from './worker-context';

type Handlers = {
  [K in keyof Tasks]: (
    context: WorkerContext,
    task: Parameters<Tasks[K]>[0],
  ) => Promise<ReturnType<Tasks[K]>>;
};

const HANDLERS: Handlers = {
  // A Buffer arrives as a plain Uint8Array.
  scanBatch: (context, { bytes, ...task }) =>
    scanBatch(context, { ...task, bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) }),
  async scanDisk(context, task) {
    const { bytes, ends, stats } = task as ReadTask;
    const results = await HANDLERS.scanBatch(context, task as ReadTask & BatchTask);
    const hashOf = (index: number): string => hashBytes(bytes.subarray(ends[index - 1] ?? 0, ends[index]));
    return { results: results.map((json, index) => hashOf(index) + json), stats };
  },
  fixBatch: async (context, task) => (await import('./fix-batch')).fixBatch(context, task),
  scorePolicy: async (context, task) => (await import('./policy-matches')).policyMatches(context, task),
};

const progress = createProgress();
tellHost({ kind: 'started', progress });
actAsProcess();
process.on('uncaughtException', (error) => die(messageOf(error), progress));
process.on('exit', (code) => die(`it ended the process, with exit code ${code}.`, progress));

let loading: Promise<WorkerContext>;
/** The next task is here already while one runs, and waits for it. */
let last: Promise<unknown>;

/** The first thread starts before the rules are known, and gets them as a task. Later ones start with them. */
export function setUp(setup: HostStart): void {
  loading = createContext(setup, progress);
  last = Promise.allSettled([loading]);
}
if (workerData) setUp(workerData as HostStart);

async function answer({ id, name, task }: Request): Promise<Answer> {
  progress[SLOT.request] = id;
  try {
    return { result: await HANDLERS[name](await loading, task as never) };
  } catch (error) {
    return { error: messageOf(error), stack: (error as Error | undefined)?.stack };
  } finally {
    // A promise that a rule left to reject is noticed here, and native syntax trees are freed.
    await setImmediate();
    progress[SLOT.step] = 0;
  }
}

export function run(request: Request): Promise<Answer> {
  const answering = last.then(() => answer(request));
  last = answering;
  return answering;
}
