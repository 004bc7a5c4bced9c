import { setImmediate } from 'node:timers/promises';
import type { Pool } from './pool';
import type { BatchTask } from './tasks';

const BATCH_FILES = 256;
const BATCH_BYTES = 768 * 1024;
/** A worker takes long to start and to warm up, so it pays only if there is this much left for each scanner to do. */
const WORTH_A_WORKER_MS = 500;

interface Batch extends BatchTask {
  /** Each gets its file's Outcome as JSON. */
  callbacks: ((json: string) => void)[];
}

/** Scans a batch in this thread. Undefined means that it could not, and is not to be asked again. */
export type LocalScan = (batch: BatchTask) => Promise<string[] | undefined>;

/**
 * Gathers files into batches, and gives each to a free worker or else scans it here. A few buffers go round,
 * since touching new memory costs more than the scan itself.
 */
export class Batcher {
  readonly #pool: Pool;
  readonly #rules: BatchTask['rules'];
  readonly #batchFiles: number;
  readonly #spare: ArrayBuffer[] = [];
  readonly #ready: Batch[] = [];
  readonly #running = new Set<Promise<void>>();
  #local?: LocalScan;
  #open?: Batch & { view: Uint8Array };
  #filesLeft: number;
  #batches = 0;
  #failure?: { error: unknown };

  /** `files` is how many may come at most. */
  constructor(pool: Pool, rules: BatchTask['rules'], files: number, local?: LocalScan) {
    this.#pool = pool;
    this.#rules = rules;
    this.#local = local;
    this.#batchFiles = Math.min(BATCH_FILES, Math.ceil(files / (local ? 4 : 16)) + 7);
    this.#filesLeft = files;
  }

  /** The bytes are copied, so the caller may reuse their buffer. */
  add(path: string, bytes: Uint8Array, done: (json: string) => void): void {
    if (this.#open && (this.#open.ends.at(-1) ?? 0) + bytes.length > this.#open.view.length) this.#seal();
    const batch = (this.#open ??= this.#create(bytes.length));
    const start = batch.ends.at(-1) ?? 0;
    batch.view.set(bytes, start);
    batch.ends.push(start + bytes.length);
    batch.callbacks.push(done);
    if (batch.paths.push(path) >= this.#batchFiles) this.#seal();
  }

  /** To be awaited between reads. It returns when no more batches wait than there are workers. */
  async flow(): Promise<void> {
    if (this.#running.size > 0) await setImmediate();
    while (this.#dispatch() > this.#pool.width) await this.#help();
  }

  async finish(): Promise<void> {
    this.#seal();
    while (this.#dispatch() + this.#running.size > 0) await this.#help();
  }

  #create(size: number): Batch & { view: Uint8Array } {
    const bytes = (size <= BATCH_BYTES && this.#spare.pop()) || new ArrayBuffer(Math.max(size, BATCH_BYTES));
    return { paths: [], ends: [], callbacks: [], rules: this.#rules, bytes, view: new Uint8Array(bytes) };
  }

  #seal(): void {
    if (this.#open) this.#ready.push(this.#open);
    this.#open = undefined;
  }

  /** Feeds the free workers, and returns how many batches still wait. */
  #dispatch(): number {
    if (this.#failure) throw this.#failure.error;
    if (!this.#local && this.#pool.width === 0) this.#pool.widen(0);
    while (this.#ready.length > 0 && this.#running.size < this.#pool.width) {
      const batch = this.#ready.shift() as Batch;
      const { paths, ends, rules, bytes } = batch;
      const start = performance.now();
      const running: Promise<void> = this.#pool
        .run('scanBatch', { paths, ends, rules, bytes })
        .then((results) => this.#settle(batch, results, start))
        .catch((error: unknown) => void (this.#failure ??= { error }))
        .finally(() => this.#running.delete(running));
      this.#running.add(running);
    }
    return this.#ready.length;
  }

  /** Scans a waiting batch here, or else waits for a worker. */
  async #help(): Promise<void> {
    const start = performance.now();
    const batch = this.#local && this.#ready.shift();
    if (!batch) return Promise.race(this.#running);
    const results = await this.#local?.(batch);
    if (results) {
      this.#settle(batch, results, start);
    } else {
      this.#local = undefined;
      this.#ready.unshift(batch);
    }
    // Lets workers' results in, and frees native syntax trees.
    await setImmediate();
  }

  #settle({ bytes, callbacks }: Batch, results: string[], start: number): void {
    const busy = this.#local ? 1 : 0;
    const msLeft = ((performance.now() - start) / results.length) * (this.#filesLeft -= results.length);
    // The first batches say little, since their code is still being compiled.
    if (++this.#batches > 2 && msLeft / (this.#pool.width + busy) > WORTH_A_WORKER_MS) this.#pool.widen(busy);
    if (bytes.byteLength === BATCH_BYTES) this.#spare.push(bytes);
    results.forEach((json, index) => callbacks[index]?.(json));
  }
}
