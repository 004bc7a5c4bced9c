import { lstatSync } from 'node:fs';
import type { FileChanges } from '@nx-debt/engine';

/** How many runs in a row may each cause the next. Somebody who keeps saving does that too, so sources get more. */
const MAX_RERUNS = { output: 2, source: 10 };
/** A file that is gone has no time of change. Its event comes within about this long. */
const EVENT_DELAY_MS = 250;

interface Span {
  start: number;
  end: number;
}

/**
 * A tool that writes a report starts the next run by itself, for ever. The system does not say who wrote a file, so
 * this tells such a change by its time: the file changes while the tools run, and again in the run that this causes.
 */
export class RerunGuard {
  readonly #now: () => number;
  /** The last few, since an event may come after the next run has started. */
  #runs: Span[] = [];
  /** The runs that have caused another, since somebody last changed a file between runs. */
  #chained = new Set<Span>();
  #editedBetween = new Set<string>();

  constructor(now: () => number = Date.now) {
    this.#now = now;
  }

  async during<T>(run: () => Promise<T>): Promise<T> {
    const span = { start: this.#now(), end: Infinity };
    this.#runs = [...this.#runs.slice(-3), span];
    try {
      return await run();
    } finally {
      span.end = this.#now() + 1;
    }
  }

  /** Takes each change on disk, and says whether it is a tool's own, which must start no run. */
  isCausedByRun(
    { files, areUntracked }: FileChanges,
    timeOf = (file: string) => this.#changeTime(file),
  ): boolean {
    const runs = files
      .map(timeOf)
      .map((time) => this.#runs.findLast((it) => it.start <= time && time <= it.end));
    if (runs.includes(undefined)) {
      this.#chained.clear();
      this.#editedBetween = new Set(files.filter((_, index) => !runs[index]));
      return false;
    }
    for (const run of runs) this.#chained.add(run as Span);
    const isOutput = areUntracked && !files.some((file) => this.#editedBetween.has(file));
    return this.#chained.size >= MAX_RERUNS[isOutput ? 'output' : 'source'];
  }

  #changeTime(file: string): number {
    try {
      return lstatSync(file).ctimeMs;
    } catch {
      const last = this.#runs.at(-1);
      return last && this.#now() - last.end < EVENT_DELAY_MS ? last.start : this.#now();
    }
  }
}

export const rerunWarning = (path: string): string =>
  `${path} changes whenever the tools run, so it did not start them again. If a tool writes it, have git ignore it. If you edited it, save it once more.`;
