import { setImmediate } from 'node:timers/promises';
import type { ESLintResult } from '@nx-debt/core';
import type { Entry } from '../git/source';
import { toDiskStat } from '../git/stat-entry';
import type { Pool } from './pool';
import type { BatchTask } from './tasks';

const BATCH_FILES = 128;
/** About what the system buffers between two processes, so that a batch is there when its thread is ready for it. */
const BATCH_BYTES = 160 * 1024;
const DISK_BATCH_BYTES = 512 * 1024;
/** A thread has one batch to work on and the next ones waiting. */
const BATCHES_PER_THREAD = 3;

type Done = (json: string) => void;

/** Gathers files into batches and hands them to a pool. */
export class Batcher {
  readonly #pool: Pool;
  readonly #rules: BatchTask['rules'];
  readonly #lintResults?: Map<string, ESLintResult>;
  readonly #batchFiles: number;
  readonly #running = new Set<Promise<void>>();
  /** Sending a batch copies it, so one buffer serves them all. */
  #bytes?: Buffer;
  #open = { paths: [] as string[], ends: [] as number[], callbacks: [] as Done[] };
  #filesLeft: number;
  #failure?: { error: unknown };

  /** `files` is how many may come at most. */
  constructor(pool: Pool, rules: BatchTask['rules'], files: number, lintResults?: Map<string, ESLintResult>) {
    this.#lintResults = lintResults;
    this.#pool = pool;
    this.#rules = rules;
    this.#batchFiles = Math.min(BATCH_FILES, Math.ceil(files / 16) + 7);
    this.#filesLeft = files;
  }

  /** The bytes are copied, so the caller may reuse their buffer. `done` gets the file's FileResult as JSON. */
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

  /**
   * Has the host read and scan files of known size, and returns those that it left. `done` gets the content's hash and
   * then the FileResult, once the entry has the stat of what was read.
   */
  async scanOnDisk(
    root: string,
    files: Entry[],
    done: (entry: Entry, result: string) => void,
  ): Promise<Entry[]> {
    const left: Entry[] = [];
    for (let next = 0; next < files.length;) {
      const ends: number[] = [];
      for (const { size = 0 } of files.slice(next, next + this.#batchFiles))
        if ((ends.at(-1) ?? 0) < DISK_BATCH_BYTES) ends.push((ends.at(-1) ?? 0) + size);
      const batch = files.slice(next, (next += ends.length));
      const sentAt = Date.now();
      const task = { root, paths: batch.map(({ path }) => path), ends, rules: this.#rules };
      this.#follow(this.#pool.run('scanDisk', task, (this.#filesLeft -= batch.length)), (read) => {
        if (!read) left.push(...batch);
        read?.results.forEach((result, index) => {
          const [size = 0, mtimeMs = 0, ctimeMs = 0, ino = 0] = read.stats.subarray(index * 4, index * 4 + 4);
          const entry = batch[index] as Entry;
          entry.diskStat = toDiskStat({ size, mtimeMs, ctimeMs, ino }, sentAt);
          done(entry, result);
        });
      });
      await this.flow();
    }
    await this.finish();
    return left;
  }

  /** To be awaited between reads. It returns when the threads have room for more. */
  async flow(): Promise<void> {
    if (this.#running.size > 0) await setImmediate();
    await this.#until(() => this.#running.size < this.#pool.threads * BATCHES_PER_THREAD);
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
    this.#filesLeft -= paths.length;
    const lintResults = this.#lintResults && paths.map((path) => this.#lintResults?.get(path));
    const task = { paths, ends, rules: this.#rules, lintResults, bytes: bytes.subarray(0, ends.at(-1)) };
    this.#follow(this.#pool.run('scanBatch', task, this.#filesLeft), (results) =>
      results.forEach((json, index) => callbacks[index]?.(json)),
    );
  }

  #follow<T>(task: Promise<T>, take: (result: T) => void): void {
    const running: Promise<void> = task
      .then((result) => void (this.#failure || take(result)))
      .catch((error: unknown) => void (this.#failure ??= { error }))
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
  }
}
