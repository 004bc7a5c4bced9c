import { setTimeout } from 'node:timers/promises';

const QUIET_MS = 25;
const MAX_WAIT_MS = 1000;

/** A save is several events and a checkout thousands. This gathers them until it is quiet, and hands them on in turn. */
export class Batches {
  readonly #handle: (files: string[]) => Promise<void>;
  readonly #expectsMore: () => boolean;
  #pending = new Set<string>();
  #events = 0;
  #isBusy = false;

  /** `handle` must not reject. */
  constructor(handle: (files: string[]) => Promise<void>, expectsMore: () => boolean) {
    this.#handle = handle;
    this.#expectsMore = expectsMore;
  }

  add(file: string): void {
    this.#pending.add(file);
    this.#events++;
    if (!this.#isBusy) void this.#drain();
  }

  async #drain(): Promise<void> {
    this.#isBusy = true;
    while (this.#pending.size > 0) {
      for (let waited = 0; waited < MAX_WAIT_MS; waited += QUIET_MS) {
        const seen = this.#events;
        await setTimeout(QUIET_MS);
        if (seen === this.#events && !this.#expectsMore()) break;
      }
      const files = [...this.#pending];
      this.#pending = new Set();
      await this.#handle(files);
    }
    this.#isBusy = false;
  }
}
