// The process that holds piscina's threads. Its main thread runs no rule, so it can watch them all.
// The other end is `RuleHost` in ../scan.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '@nx-debt/core';
import { Piscina } from 'piscina';
import type { Answer, Reply, Request, Setup } from '../scan/tasks';
import { SLOT, die } from './progress';
import { CHDIR, type News } from './thread-process';
import { watch } from './watchdog';

/** More threads than this spend longer starting than they save. */
const MAX_THREADS = 8;
/** A thread takes long to start and to warm up, so it pays only with this many files to do. */
const FILES_PER_THREAD = { text: 8000, parsed: 600 };

/** piscina would add a thread whenever a task has to wait, so each of these has a fixed number of them. */
const pools: { piscina: Piscina; load: number }[] = [];
const progresses: Int32Array[] = [];
let threads = 0;
let maxThreads = Math.min(availableParallelism(), MAX_THREADS);
let filesPerThread = FILES_PER_THREAD.text;

function chdir(folder: string): number {
  if (threads > 1) return CHDIR.refused;
  maxThreads = 1;
  try {
    process.chdir(folder);
    return CHDIR.done;
  } catch {
    return CHDIR.failed;
  }
}

function hear(news: News): void {
  if (news.kind === 'started') progresses.push(news.progress);
  else if (news.kind === 'chdir') {
    Atomics.store(news.outcome, 0, chdir(news.folder));
    Atomics.notify(news.outcome, 0);
  } else if (news.isParser) filesPerThread = FILES_PER_THREAD.parsed;
  // Many native addons can be loaded by only one thread.
  else maxThreads = 1;
}

function addThreads(count: number, setup?: Setup): Piscina {
  const piscina = new Piscina({
    filename: join(__dirname, 'rule-thread.js'),
    name: 'run',
    workerData: setup,
    minThreads: count,
    maxThreads: count,
    idleTimeout: Infinity,
    // A thread has its next task at hand, and keeps its event loop going between tasks.
    concurrentTasksPerWorker: 2,
    atomics: 'disabled',
    stricterFIFO: true,
    recordTiming: false,
  });
  piscina.on('message', hear).on('error', (error) => die(messageOf(error)));
  pools.push({ piscina, load: 0 });
  threads += count;
  return piscina;
}

async function answer(setup: Setup, request: Request): Promise<void> {
  const share = ({ piscina, load }: (typeof pools)[number]): number => load / piscina.maxThreads;
  const pool = pools.reduce((freest, other) => (share(other) < share(freest) ? other : freest));
  pool.load++;
  try {
    const answered = (await pool.piscina.run(request)) as Answer;
    // Only a task that is done shows whether the rules parse files, or need to be alone.
    const wanted = Math.min(Math.floor(request.filesLeft / filesPerThread), maxThreads);
    if (--pool.load > 0 && wanted > threads) addThreads(wanted - threads, setup);
    process.send?.({ ...answered, id: request.id, threads } satisfies Reply, undefined, undefined, () => {});
  } catch (error) {
    const isFull = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
    const thread = progresses.filter((progress) => progress[SLOT.request] === request.id);
    die(isFull ? 'it ran out of memory.' : messageOf(error), ...thread);
  }
}

process.on('uncaughtException', (error) => die(messageOf(error)));
process.on('disconnect', () => die('its parent has ended.'));
// Ctrl-C reaches the whole process group. The parent decides what it means, and ends this process.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
// The parent names itself, since `process.ppid` is another process if it was killed while this one started.
watch(progresses, Number(process.argv.pop()));

const first = addThreads(1);
process.once('message', (setup: Setup) => {
  void first.run(setup, { name: 'setUp' });
  process.on('message', (request: Request) => void answer(setup, request));
});
