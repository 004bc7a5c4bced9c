import { setMaxListeners } from 'node:events';

/** A signal that is aborted when any of these is. `release` lets go of them. Node 20.0 has no AbortSignal.any. */
export function anyOf(signals: (AbortSignal | undefined)[]): {
  signal: AbortSignal;
  release(this: void): void;
} {
  const joined = new AbortController();
  const abort = (): void => joined.abort(signals.find((it) => it?.aborted)?.reason);
  for (const signal of signals) {
    // Each waiting call and each running tool listens.
    setMaxListeners(0, signal ?? joined.signal, joined.signal);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
  }
  return {
    signal: joined.signal,
    release: () => signals.forEach((it) => it?.removeEventListener('abort', abort)),
  };
}

/** Rejects as soon as the signal is aborted, while the work itself stops at its next step. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener('abort', () => reject(signal.reason));
    work.then(resolve, reject);
  });
}
