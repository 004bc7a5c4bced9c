import { setMaxListeners } from 'node:events';

/** A signal that is aborted when any of these is. */
export function anyOf(signals: (AbortSignal | undefined)[]): AbortSignal {
  const joined = AbortSignal.any(signals.filter((it) => it !== undefined));
  // Each running tool listens.
  setMaxListeners(0, joined);
  return joined;
}

/** Rejects as soon as the signal is aborted, while the work itself stops at its next step. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    // Node keeps a joined signal for as long as it has a listener.
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}
