import { messageOf } from '@nx-debt/core';
import { openAnalyzer } from '@nx-debt/engine';
import { assertFormat, terminalText } from '@nx-debt/report';
import { deliver } from '../deliver';
import { createHost } from '../host';
import { type ReportOptions, formatOf } from '../report-options';
import { Reruns } from '../reruns';
import { print, tell, tellWarnings } from '../terminal/print';
import { explaining } from '../terminal/progress';
import { untilInterrupted } from '../terminal/until-interrupted';

const CLEAR_SCREEN = '\x1b[H\x1b[2J';
const WATCHING = 'Watching for changes. Press Ctrl-C to stop.';

interface Page {
  report: string;
  /** Warnings, or the error that stands in for the report. */
  notes: string[];
}

async function show({ report, notes }: Page): Promise<void> {
  if (!process.stdout.isTTY || process.env.TERM === 'dumb') {
    notes.forEach((note) => tell(note));
    await print(report);
    return tell(WATCHING);
  }
  const parts = [report.trimEnd(), terminalText(notes.join('\n')), WATCHING].filter(Boolean);
  await print(`${CLEAR_SCREEN}${parts.join('\n\n')}\n`);
}

/** Shows `compare`, and again whenever its report changes, until it is interrupted. */
export async function watch(options: ReportOptions): Promise<void> {
  assertFormat('compare', formatOf(options));
  const interrupted = untilInterrupted();
  const host = createHost(explaining(options));
  const analyzer = await openAnalyzer(options, host);
  let fail: (error: unknown) => void = () => {};
  const failed = new Promise<never>((_, reject) => (fail = reject));

  const makePage = async (): Promise<Page> => {
    const page: Page = { report: '', notes: [] };
    try {
      const result = await analyzer.compare(options);
      tellWarnings(result, (text) => page.notes.push(text));
      await deliver(result, options, host, (text) => (page.report = text));
    } catch (error) {
      page.notes.push(messageOf(error));
    }
    return page;
  };

  let shown: Page = { report: '', notes: [] };
  let wasDropped = false;
  let isOver = false;
  const update = async (page: Page): Promise<void> => {
    if (isOver || JSON.stringify(page) === JSON.stringify(shown)) return;
    shown = page;
    await show(page).catch(fail);
  };
  const runs = new Reruns(async () => {
    const page = await makePage();
    // Files changed under this run, so it may have seen half a change. Dropping two in a row could drop them all.
    wasDropped = runs.isWaiting && !wasDropped;
    if (!wasDropped) await update(page);
  });
  process.stdout.on('resize', () => runs.request());
  // The reader has gone, as `head` does.
  const unread = new Promise((resolve) => process.stdout.once('error', resolve));
  analyzer.watch({ onChange: () => runs.request(), onError: fail }).then(() => runs.request(), fail);
  try {
    await Promise.race([interrupted, unread, failed]);
  } finally {
    isOver = true;
    await analyzer.close();
  }
}
