import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { DebtError, messageOf } from '@nx-debt/core';
import type { Piscina } from 'piscina';
import type { Recipe } from '../config/recipe';
import { codeOf } from '../system-error';
import { type Envelope, type Reply, SLOT, type Tasks, share } from './tasks';
import { watch } from './watchdog';

/** More workers than this spend longer starting than they save. */
const MAX_WORKERS = 8;

function explainCrash(error: unknown): string | undefined {
  if (codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY') return 'it ran out of memory.';
  const code = /^worker exited with code: (\d+)/.exec(messageOf(error))?.[1];
  return code === undefined ? undefined : `it ended the process, with exit code ${code}.`;
}

/** Worker threads that run the user's rules, so that one that hangs or crashes can be stopped and named. */
export class Pool {
  /** How many tasks to give it at once. Piscina starts a worker for each task that finds none free. */
  width = 0;
  readonly #folder: string;
  #piscina?: Piscina;
  #recipe?: Recipe;
  #sharedRecipe?: SharedArrayBuffer;
  /** An error that a rule left behind, such as in a timer, after its task had ended. */
  #strayError?: unknown;

  /** `folder` is where the scanned files lie. No worker starts until one is needed. */
  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Doubles the width, up to the number of cores that are not `busy` otherwise. */
  widen(busy: number): void {
    this.width = Math.max(
      this.width,
      Math.min(this.width * 2 || 1, availableParallelism() - busy, MAX_WORKERS),
    );
  }

  #start(): Piscina {
    if (this.#piscina) return this.#piscina;
    const { Piscina } = require('./piscina.lazy') as typeof import('./piscina.lazy');
    this.#piscina = new Piscina({
      filename: join(__dirname, 'scan-worker.js'),
      minThreads: 1,
      maxThreads: MAX_WORKERS,
      idleTimeout: Infinity,
      recordTiming: false,
    });
    return this.#piscina.on('error', (error) => (this.#strayError ??= error));
  }

  /** Sets the rules. A worker loads them with its first task. */
  use(recipe: Recipe): this {
    this.#recipe = recipe;
    this.#sharedRecipe = undefined;
    return this;
  }

  async run<K extends keyof Tasks>(name: K, task: Parameters<Tasks[K]>[0]): Promise<ReturnType<Tasks[K]>> {
    if (!this.#recipe) throw new Error('The pool has no rules yet.');
    if (this.#strayError) throw new DebtError(`A worker failed: ${messageOf(this.#strayError)}`);
    const { ruleIds } = this.#recipe;
    const shared = (this.#sharedRecipe ??= share(Buffer.from(JSON.stringify(this.#recipe))));
    const state = new Int32Array(new SharedArrayBuffer(Object.keys(SLOT).length * 4));
    const blame = (problem: string): DebtError => {
      if (state[SLOT.step] === 0)
        return new DebtError(`A worker failed while it loaded the config: ${problem}`);
      const place = 'paths' in task ? task.paths[state[SLOT.file] ?? 0] : task.policy.file;
      return new DebtError(`Rule ${ruleIds[state[SLOT.rule] ?? 0]} failed on ${place}: ${problem}`);
    };
    const envelope: Envelope<unknown> = { recipe: shared, folder: this.#folder, state, task };
    let stopWatching = (): void => {};
    try {
      const reply = await new Promise<Reply>((resolve, reject) => {
        stopWatching = watch(state, (problem) => reject(blame(problem)));
        this.#start()
          .run(envelope, { name })
          .then(resolve, (error: unknown) => reject(blame(explainCrash(error) ?? messageOf(error))));
      });
      if ('error' in reply) throw new DebtError(reply.error);
      return reply.result as ReturnType<Tasks[K]>;
    } finally {
      stopWatching();
    }
  }

  /** Ends the workers, whatever they are doing. A later task starts new ones. */
  async close(): Promise<void> {
    const piscina = this.#piscina;
    this.#piscina = undefined;
    await piscina?.destroy();
  }
}
