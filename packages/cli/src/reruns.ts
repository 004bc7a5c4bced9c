/** Runs a job on request, one run at a time. The requests that come during a run share the next one. */
export class Reruns {
  readonly #job: () => Promise<void>;
  #last: Promise<void> = Promise.resolve();
  #isWaiting = false;

  /** The job must not reject. */
  constructor(job: () => Promise<void>) {
    this.#job = job;
  }

  /** Whether another run will follow the current one. */
  get isWaiting(): boolean {
    return this.#isWaiting;
  }

  /** Resolves when all the runs asked for so far are done. */
  get done(): Promise<void> {
    return this.#last;
  }

  request(): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    this.#last = this.#last.then(() => {
      this.#isWaiting = false;
      return this.#job();
    });
  }
}
