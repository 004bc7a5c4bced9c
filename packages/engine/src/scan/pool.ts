import { availableParallelism } from 'node:os';
import type { Setup, Tasks } from './tasks';
import { Worker } from './worker';

/** More workers than this spend longer starting than they save. */
const MAX_WORKERS = 8;

const living = new Set<Worker>();
const killAll = (): void => living.forEach((worker) => void worker.kill());

/** The processes that run one set of rules. None starts until it is needed, and one that died is replaced. */
export class Pool {
  /** How many workers it may use. */
  width = 1;
  /** Its workers may remember something that the rules' hash does not cover, so they serve no later call. */
  isOutdated = false;
  readonly #setup: Setup;
  readonly #env: NodeJS.ProcessEnv | undefined;
  #workers: Worker[] = [];

  constructor(setup: Setup, env?: NodeJS.ProcessEnv) {
    this.#setup = setup;
    this.#env = env;
  }

  /** Doubles the width, up to the number of cores. */
  widen(): void {
    this.width = Math.min(this.width * 2, availableParallelism(), MAX_WORKERS);
  }

  /** Takes a worker that was started before the rules were known. */
  adopt(worker: Worker): Worker {
    worker.setUp(this.#setup);
    process.off('exit', killAll).on('exit', killAll);
    living.add(worker);
    this.#workers.push(worker);
    return worker;
  }

  run<K extends keyof Tasks>(name: K, task: Parameters<Tasks[K]>[0]): Promise<ReturnType<Tasks[K]>> {
    return this.#freest().run({ name, task }) as Promise<ReturnType<Tasks[K]>>;
  }

  /** Ends the workers, whatever they are doing. A later task starts new ones. */
  async close(): Promise<void> {
    this.isOutdated = false;
    const workers = this.#workers.splice(0);
    const ending = workers.map((worker) => worker.kill());
    for (const worker of workers) living.delete(worker);
    if (living.size === 0) process.off('exit', killAll);
    await Promise.all(ending);
  }

  #freest(): Worker {
    for (const worker of this.#workers) if (worker.ended) living.delete(worker);
    this.#workers = this.#workers.filter(({ ended }) => !ended);
    const [freest] = this.#workers.toSorted((a, b) => a.load - b.load);
    if (freest && (freest.load === 0 || this.#workers.length >= this.width)) return freest;
    return this.adopt(new Worker(this.#env));
  }
}
