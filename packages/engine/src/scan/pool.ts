import { RuleHost } from './host';
import type { HostStart, Tasks } from './tasks';

/** The threads that run one set of rules. Their host starts when it is needed, and one that died is replaced. */
export class Pool {
  /** Its threads may remember something that the rules' hash does not cover, so they serve no later call. */
  isOutdated = false;
  readonly #setup: HostStart;
  #host?: RuleHost;

  constructor(setup: HostStart) {
    this.#setup = setup;
  }

  get threads(): number {
    return this.#host?.threads ?? 1;
  }

  /** Takes a host that was started before the rules were known. */
  adopt(host: RuleHost): RuleHost {
    host.setUp(this.#setup);
    return (this.#host = host);
  }

  /** Starts the host, unless it runs. */
  start(): RuleHost {
    return this.#host && !this.#host.ended ? this.#host : this.adopt(new RuleHost());
  }

  /** `filesLeft` is how many files may still follow this task, which decides the number of threads. */
  run<K extends keyof Tasks>(
    name: K,
    task: Parameters<Tasks[K]>[0],
    filesLeft = 0,
  ): Promise<ReturnType<Tasks[K]>> {
    return this.start().run({ name, task, filesLeft }) as Promise<ReturnType<Tasks[K]>>;
  }

  /** Ends the threads, whatever they are doing. A later task starts new ones. */
  async close(): Promise<void> {
    this.isOutdated = false;
    await this.#host?.kill();
  }
}

/** Ends a pool's threads if the work is cancelled, so that the next call does not wait behind a rule whose answer nobody wants. */
export async function stoppingOnAbort<T>(
  pool: Pool,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  let stopping: Promise<void> | undefined;
  const stop = (): void => void (stopping = pool.close());
  signal?.throwIfAborted();
  signal?.addEventListener('abort', stop);
  try {
    return await work();
  } finally {
    signal?.removeEventListener('abort', stop);
    await stopping;
  }
}
