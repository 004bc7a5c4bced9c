import { setImmediate } from 'node:timers/promises';
import type { Pool } from './pool';
import type { BatchTask } from './tasks';

const BATCH_FILES = 128;
const BATCH_BYTES = 1024 * 1024;
/** Reading goes on while the workers are busy, up to this many batches for each. */
const WAITING_BATCHES = 16;

interface Job {
  path: string;
  bytes: Buffer;
  /** Gets the file's Outcome as JSON. */
  done(json: string): void;
}

export function packBatch(jobs: Omit<Job, 'done'>[], rules: BatchTask['rules']): BatchTask {
  const bytes = Buffer.allocUnsafeSlow(jobs.reduce((size, job) => size + job.bytes.length, 0));
  let end = 0;
  const ends = jobs.map((job) => (end += job.bytes.copy(bytes, end)));
  return { paths: jobs.map(({ path }) => path), bytes: bytes.buffer, ends, rules };
}

/** Sends files to the pool in batches, and holds the reader back when the pool is behind. */
export class Batcher {
  readonly #pool: Pool;
  readonly #rules: BatchTask['rules'];
  readonly #running = new Set<Promise<void>>();
  #jobs: Job[] = [];
  #size = 0;
  #failure?: { error: unknown };

  constructor(pool: Pool, rules: BatchTask['rules']) {
    this.#pool = pool;
    this.#rules = rules;
  }

  add(job: Job): void {
    this.#size += job.bytes.length;
    if (this.#jobs.push(job) >= BATCH_FILES || this.#size >= BATCH_BYTES) this.#send();
  }

  /** To be awaited between reads. Only then can the pool hand a waiting batch to a free worker. */
  async breathe(): Promise<void> {
    if (this.#running.size > 0) await setImmediate();
    await this.#drainTo(this.#pool.size * WAITING_BATCHES);
  }

  async finish(): Promise<void> {
    if (this.#jobs.length > 0) this.#send();
    await this.#drainTo(0);
  }

  async #drainTo(most: number): Promise<void> {
    while (this.#running.size > most && !this.#failure) await Promise.race(this.#running);
    if (this.#failure) throw this.#failure.error;
  }

  #send(): void {
    const callbacks = this.#jobs.map(({ done }) => done);
    const running: Promise<void> = this.#pool
      .run('scanBatch', packBatch(this.#jobs, this.#rules))
      .then((results) => results.forEach((json, index) => callbacks[index]?.(json)))
      .catch((error: unknown) => void (this.#failure ??= { error }))
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
    [this.#jobs, this.#size] = [[], 0];
  }
}
