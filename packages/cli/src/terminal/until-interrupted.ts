/** For a command that runs until it is stopped. It takes over the signals, which are a failure for any other. */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
      process.removeAllListeners(signal).on(signal, () => resolve());
  });
}
