import type { CommonOptions, Embedder } from '@nx-debt/engine';
import { terminalText } from '@nx-debt/report';
import { tell } from './print';

export type Listeners = Pick<Embedder, 'onProgress' | 'onStatus' | 'onExplain'>;

const ON_TERMINAL = { quietMs: 500, everyMs: 100 };
const IN_LOG = { quietMs: 5000, everyMs: 15_000 };
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';

/** A line that wrapped could not be drawn over. */
const unwrapped = (text: string): string => `\x1b[?7l${terminalText(text).replaceAll('\n', ' ')}\x1b[?7h`;

function bar(done = 0, total = 0, unit = 'files'): string {
  const filled = Math.floor((BAR_WIDTH * done) / (total || 1));
  const count = total > 0 ? `${done} of ${total} ${unit}` : '';
  return `Scanning ${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${count}`;
}

/** For a caller that shows no progress. */
export const explaining = ({ explain }: CommonOptions): Listeners => (explain ? { onExplain: tell } : {});

/**
 * Says on stderr what is running while `run` takes long: on a terminal in one line that is removed afterwards, and in a log
 * in a line now and then. Under Nx it `isLog`, since Nx draws on the terminal itself.
 */
export async function withProgress<T>(
  { explain, isLog }: Pick<CommonOptions, 'explain'> & { isLog?: boolean },
  run: (listeners: Listeners) => Promise<T>,
): Promise<T> {
  const redraws = !isLog && process.stderr.isTTY && process.env.TERM !== 'dumb';
  const { quietMs, everyMs } = redraws ? ON_TERMINAL : IN_LOG;
  let counts: Parameters<typeof bar> = [];
  let status: string | undefined;
  let isDrawn = false;
  const clear = (): void => {
    if (isDrawn) process.stderr.write(CLEAR_LINE);
    isDrawn = false;
  };
  const show = (): void => {
    const running = status && status.charAt(0).toUpperCase() + status.slice(1);
    if (redraws) process.stderr.write(CLEAR_LINE + unwrapped(running ?? bar(...counts)));
    else if (running) tell(running);
    isDrawn = redraws;
    // Between two tools there is nothing to say, and the next need not wait a whole turn.
    timer = setTimeout(show, redraws || running ? everyMs : quietMs).unref();
  };
  // It must not keep a program alive whose config waits for ever.
  let timer = setTimeout(show, quietMs).unref();
  try {
    return await run({
      onProgress: (...now) => (counts = now),
      onStatus: (text) => (status = text),
      onExplain: explain ? (line) => (clear(), tell(line)) : undefined,
    });
  } finally {
    clearTimeout(timer);
    clear();
  }
}
