import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';

/** Each may take as much memory as a project's lint. */
const MAX_PROCESSES = 8;

export const maxProcesses = (): number => Math.min(availableParallelism(), MAX_PROCESSES);

const limit = pLimit(maxProcesses());

/** Like `Promise.all`, but nothing is left running when it rejects. */
export async function allEnded<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

/** Starts a tool for each item, with one for each core in all. After a failure, no more are started. */
export async function inParallel<T>(items: Iterable<T>, start: (item: T) => Promise<void>): Promise<void> {
  let hasFailed = false;
  const run = async (item: T): Promise<void> => {
    try {
      if (!hasFailed) await start(item);
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  };
  await allEnded([...items].map((item) => limit(run, item)));
}
