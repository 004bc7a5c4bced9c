import type { Embedder } from '@nx-debt/engine';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';

/** Shows a bar on a terminal while `run` takes long, and removes it afterwards. */
export async function withProgress<T>(run: (onProgress: Embedder['onProgress']) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return run(undefined);
  const start = Date.now();
  let state: [done: number, total: number, unit?: string] | undefined;
  let isShown = false;
  const timer = setInterval(() => {
    if (Date.now() - start < QUIET_MS) return;
    const [done, total, unit = 'files'] = state ?? [0, 0];
    const filled = Math.floor((BAR_WIDTH * done) / (total || 1));
    const count = total > 0 ? `${done} of ${total} ${unit}` : '';
    process.stderr.write(
      `${CLEAR_LINE}Scanning ${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${count}`,
    );
    isShown = true;
  }, REDRAW_MS);
  try {
    return await run((...now) => (state = now));
  } finally {
    clearInterval(timer);
    if (isShown) process.stderr.write(CLEAR_LINE);
  }
}
