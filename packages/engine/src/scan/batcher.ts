import { setImmediate } from 'node:timers/promises';
import type { Pool } from './pool';
import type { BatchTask } from './tasks';

const BATCH_FILES = 128;
/** About what the system buffers between two processes, so that a batch is there when its worker is ready for it. */
const BATCH_BYTES = 160 * 1024;
/** A worker has one batch to work on and the next ones waiting. */
const BATCHES_PER_WORKER = 3;
/** A worker takes long to start and to warm up, so another pays only if each has this much left to do. */
const WORTH_A_WORKER_MS = 900;
/** A new worker is slow until its code is compiled, so the pace of a shorter time would overstate the work left. */
const MIN_SAMPLE_MS = 150;

type Done = (json: string) => void;

/** Gathers files into batches and hands them to a pool, which it widens if much work is left. */
export class Batcher {
  readonly #pool: Pool;
  readonly #rules: BatchTask['rules'];
  readonly #batchFiles: number;
  readonly #running = new Set<Promise<void>>();
  /** Sending a batch copies it, so one buffer serves them all. */
  #bytes?: Buffer;
  #open = { paths: [] as string[], ends: [] as number[], callbacks: [] as Done[] };
  #filesLeft: number;
  /** When the first batch came back, and how many files have since. */
  #pace?: { start: number; files: number };
  #failure?: { error: unknown };

  /** `files` is how many may come at most. */
  constructor(pool: Pool, rules: BatchTask['rules'], files: number) {
    this.#pool = pool;
    this.#rules = rules;
    this.#batchFiles = Math.min(BATCH_FILES, Math.ceil(files / 16) + 7);
    this.#filesLeft = files;
  }

  /** The bytes are copied, so the caller may reuse their buffer. `done` gets the file's Outcome as JSON. */
  add(path: string, bytes: Buffer, done: Done): void {
    if ((this.#open.ends.at(-1) ?? 0) + bytes.length > BATCH_BYTES) this.#send();
    const { paths, ends, callbacks } = this.#open;
    const start = ends.at(-1) ?? 0;
    paths.push(path);
    ends.push(start + bytes.length);
    callbacks.push(done);
    if (bytes.length > BATCH_BYTES) return this.#send(bytes);
    bytes.copy((this.#bytes ??= Buffer.allocUnsafeSlow(BATCH_BYTES)), start);
    if (paths.length >= this.#batchFiles) this.#send();
  }

  /** To be awaited between reads. It returns when the workers have room for more. */
  async flow(): Promise<void> {
    if (this.#running.size > 0) await setImmediate();
    await this.#until(() => this.#running.size < this.#pool.width * BATCHES_PER_WORKER);
  }

  async finish(): Promise<void> {
    this.#send();
    await this.#until(() => this.#running.size === 0);
  }

  async #until(holds: () => boolean): Promise<void> {
    while (!this.#failure && !holds()) await Promise.race(this.#running);
    if (this.#failure) throw this.#failure.error;
  }

  #send(bytes = this.#bytes): void {
    const { paths, ends, callbacks } = this.#open;
    if (!bytes || paths.length === 0) return;
    this.#open = { paths: [], ends: [], callbacks: [] };
    const running: Promise<void> = this.#pool
      .run('scanBatch', { paths, ends, rules: this.#rules, bytes: bytes.subarray(0, ends.at(-1)) })
      .then((results) => {
        this.#keepPace(results.length);
        results.forEach((json, index) => callbacks[index]?.(json));
      })
      .catch((error: unknown) => void (this.#failure ??= { error }))
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
  }

  /** The first batch says nothing of the pace, since it waited for its worker to start. */
  #keepPace(files: number): void {
    this.#filesLeft -= files;
    if (!this.#pace) return void (this.#pace = { start: performance.now(), files: 0 });
    const elapsed = performance.now() - this.#pace.start;
    const msPerFile = elapsed / (this.#pace.files += files);
    if (elapsed < MIN_SAMPLE_MS || msPerFile * this.#filesLeft < WORTH_A_WORKER_MS) return;
    this.#pool.widen();
    this.#pace = undefined;
  }
}
