// The process that holds piscina's threads. Its main thread runs no rule, so it can watch them all.
// The other end is `RuleHost` in ../scan.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '@nx-debt/core';
import { Piscina } from 'piscina';
import type { Answer, DiskTask, Reply, Request, HostStart } from '../tasks';
import { SLOT, die } from './progress';
import { readBatch } from './read-batch';
import { CHDIR, type ThreadMessage } from './thread-process';
import { watch } from './watchdog';

/** More threads than this spend longer starting than they save. */
const MAX_THREADS = 8;
/** A thread takes long to start and to warm up, so it pays only with this much to do, of one kind or both. */
const WORTH_A_THREAD = { files: 8000, parsedCharacters: 2_500_000 };
/** With less parsed, one large file among the first would overstate the work left. */
const MIN_SAMPLE_CHARACTERS = 1_000_000;

/** piscina would add a thread whenever a task has to wait, so each of these has a fixed number of them. */
const pools: { piscina: Piscina; load: number }[] = [];
const progresses: Int32Array[] = [];
const parsedCounts: Float64Array[] = [];
let threads = 0;
let maxThreads = Math.min(availableParallelism(), MAX_THREADS);
let filesDone = 0;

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

function hear(news: ThreadMessage): void {
  if (news.kind === 'started') progresses.push(news.progress);
  else if (news.kind === 'chdir') {
    Atomics.store(news.outcome, 0, chdir(news.folder));
    Atomics.notify(news.outcome, 0);
  } else if (news.kind === 'parser') parsedCounts.push(news.parsed);
  // Many native addons can be loaded by only one thread.
  else maxThreads = 1;
}

function addThreads(count: number, setup?: HostStart): Piscina {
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

/** It takes the files that are left to be like those that are done. */
function threadsFor(filesLeft: number): number {
  const parsed = parsedCounts.reduce((all, [count = 0]) => all + count, 0);
  const parsedPerFile = parsed < MIN_SAMPLE_CHARACTERS ? 0 : parsed / filesDone;
  const perFile = 1 / WORTH_A_THREAD.files + parsedPerFile / WORTH_A_THREAD.parsedCharacters;
  return Math.min(Math.floor(filesLeft * perFile), maxThreads);
}

async function runIn(piscina: Piscina, request: Request): Promise<Answer> {
  if (request.name !== 'scanDisk') return (await piscina.run(request)) as Answer;
  const task = readBatch(request.task as DiskTask);
  if (!task) return { result: undefined };
  return (await piscina.run(
    { ...request, task },
    { transferList: [task.bytes.buffer as ArrayBuffer] },
  )) as Answer;
}

async function answer(setup: HostStart, request: Request): Promise<void> {
  const share = ({ piscina, load }: (typeof pools)[number]): number => load / piscina.maxThreads;
  const pool = pools.reduce((freest, other) => (share(other) < share(freest) ? other : freest));
  pool.load++;
  try {
    const answered = await runIn(pool.piscina, request);
    // Only a task that is done shows whether the rules parse files, or need to be alone.
    filesDone += (request.task as { paths?: string[] }).paths?.length ?? 1;
    const wanted = threadsFor(request.filesLeft);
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
process.once('message', (setup: HostStart) => {
  void first.run(setup, { name: 'setUp' });
  process.on('message', (request: Request) => void answer(setup, request));
});
