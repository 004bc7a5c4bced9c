// The process in which the user's rules run. The other end is `Worker` in ../scan.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { RULE_MEMORY_BYTES, messageOf } from '@nx-debt/core';
import type { Reply, Request, Setup, Tasks } from '../scan/tasks';
import { SLOT, createProgress, die } from './progress';
import { scanBatch } from './scan-batch';
import type { WatchdogData } from './watchdog';
import { type WorkerContext, createContext } from './worker-context';

type Handlers = {
  [K in keyof Tasks]: (
    context: WorkerContext,
    task: Parameters<Tasks[K]>[0],
  ) => Promise<ReturnType<Tasks[K]>>;
};

const HANDLERS: Handlers = {
  scanBatch,
  scorePolicy: async (context, task) => (await import('./policy-matches')).policyMatches(context, task),
  describeESLint: async ({ ruleset, linter }, { paths }) =>
    (await linter()).describe(paths.map((path) => [ruleset.scopeOf(path), path])),
};

const progress = createProgress();
// The parent names itself, since `process.ppid` is another process if it was killed while this one started.
const parent = Number(process.argv.pop());
const workerData: WatchdogData = { progress, parent, maxBytes: RULE_MEMORY_BYTES };
const watchdog = new Worker(join(__dirname, 'watchdog.js'), { workerData });
// A thread can fail to start, as when its working directory has been removed. Nothing would then stop a rule.
const watched = new Promise((resolve) => watchdog.once('message', resolve));

// A library that finds `process.send` may use it for messages of its own.
const send = process.send?.bind(process);
process.send = undefined;

async function answer(loading: Promise<WorkerContext>, { name, task }: Request): Promise<void> {
  let reply: Reply;
  try {
    reply = { result: await HANDLERS[name](await loading, task as never) };
  } catch (error) {
    reply = { error: messageOf(error), stack: (error as Error | undefined)?.stack };
  }
  // A promise that a rule left to reject is noticed here, and native syntax trees are freed.
  await setImmediate();
  progress[SLOT.step] = 0;
  send?.(reply, undefined, undefined, () => {});
}

process.once('message', (setup: Setup) => {
  const loading = createContext(setup, progress);
  let last: Promise<unknown> = Promise.allSettled([loading, watched]);
  process.on('message', (request: Request) => void (last = last.then(() => answer(loading, request))));
});
process.on('uncaughtException', (error) => die(progress, messageOf(error)));
process.on('exit', (code) => die(progress, `it ended the process, with exit code ${code}.`));
process.on('disconnect', () => die(progress, 'its parent has ended.'));
// Ctrl-C reaches the whole process group. The parent decides what it means, and ends this process.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
