import { folderOf, isInside, plural, someOf } from '@nx-debt/core';

/** The parts of one job that have yet to be run. */
interface Expected {
  during<T>(tool: string, side: string, paths: string[], run: () => Promise<T>): Promise<T>;
  end(this: void): void;
}

/** The one path, or else the folder that holds them all, or else their own. */
function placeOf(paths: string[]): string {
  const [first = '', ...others] = paths;
  let place = others.length > 0 ? folderOf(first) : first.replace(/\/$/, '');
  while (!others.every((path) => isInside(place, path))) place = folderOf(place);
  return place || someOf([...new Set(paths.map((path) => folderOf(path) || 'the workspace'))], 2);
}

/** Keeps the host told of what is running, and of how much is left. */
export class Activity {
  readonly #onStatus?: (text?: string) => void;
  readonly #running = new Set<{ text: string }>();
  #left = 0;

  constructor(onStatus?: (text?: string) => void) {
    this.#onStatus = onStatus;
  }

  async during<T>(text: string, run: () => Promise<T>): Promise<T> {
    const step = { text };
    this.#running.add(step);
    this.#tell();
    try {
      return await run();
    } finally {
      this.#running.delete(step);
      this.#tell();
    }
  }

  expect(parts: number): Expected {
    let left = parts;
    this.#left += parts;
    return {
      during: (tool, side, paths, run) =>
        this.during(`running ${tool} on ${placeOf(paths)} in ${side}`, () =>
          run().finally(() => {
            left -= paths.length;
            this.#left -= paths.length;
          }),
        ),
      end: () => void (this.#left -= left),
    };
  }

  #tell(): void {
    const steps = [...new Set([...this.#running].map(({ text }) => text))];
    const left = this.#left > 0 ? ` (${plural(this.#left, 'part')} left)` : '';
    this.#onStatus?.(steps.length > 0 ? steps.join('; ') + left : undefined);
  }
}
