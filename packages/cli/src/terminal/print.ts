import { DebtError, type Fix, type Result, plural } from '@nx-debt/core';
import { terminalText } from '@nx-debt/report';

const SHOWN_SKIPPED = 10;

/** Resolves once the text has left the process. A reader that has gone, such as `head`, is no failure. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) =>
      error && (error as NodeJS.ErrnoException).code !== 'EPIPE'
        ? reject(new DebtError(`Cannot write the report: ${error.message}`))
        : resolve(),
    );
  });
}

/** Says something to the user, beside the report. */
export function tell(text: string): void {
  process.stderr.write(`${terminalText(text)}\n`);
}

export function tellWarnings(result: Result | Fix, say: (text: string) => void = tell): void {
  const { skipped } = result.kind === 'walk' ? { skipped: [] } : result;
  for (const warning of result.warnings) say(`Warning: ${warning}`);
  for (const { path, reason } of skipped.slice(0, SHOWN_SKIPPED))
    say(`Warning: ${path} was skipped: ${reason}.`);
  if (skipped.length > SHOWN_SKIPPED)
    say(
      `Warning: ${plural(skipped.length - SHOWN_SKIPPED, 'more file')} skipped; the JSON report lists them.`,
    );
}

/** NO_COLOR wins, also over the FORCE_COLOR that Nx sets for its tasks. */
export function usesColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR
    ? FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
    : process.stdout.isTTY === true && TERM !== 'dumb';
}
