import { availableParallelism } from 'node:os';

/** Each may take as much memory as a project's lint. */
const MAX_PROCESSES = 8;

export const maxProcesses = (): number => Math.min(availableParallelism(), MAX_PROCESSES);

let running = 0;
const waiting: (() => void)[] = [];

/** Like `Promise.all`, but nothing is left running when it rejects. */
export async function allEnded<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

/** Starts a tool for each item, with one for each core in all. After a failure, no more are started. */
export async function inParallel<T>(items: Iterable<T>, start: (item: T) => Promise<void>): Promise<void> {
  let hasFailed = false;
  await allEnded(
    [...items].map(async (item) => {
      if (running < maxProcesses()) running++;
      else await new Promise<void>((resolve) => waiting.push(resolve));
      try {
        if (!hasFailed) await start(item);
      } catch (error) {
        hasFailed = true;
        throw error;
      } finally {
        const next = waiting.shift();
        if (next) next();
        else running--;
      }
    }),
  );
}
