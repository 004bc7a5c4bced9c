import { writeSync } from 'node:fs';
import { format } from 'node:util';

const print = (...values: unknown[]): void => {
  try {
    writeSync(2, `${format(...values)}\n`);
  } catch {
    // A closed or full stderr must not fail the rule that logged.
  }
};

const METHODS = ['log', 'info', 'debug', 'warn', 'error', 'dir', 'table', 'trace'];

/** For the user's code: what a config or a rule logs must not end up in a report on stdout. */
export const stderrConsole = (): Console => ({
  ...console,
  ...Object.fromEntries(METHODS.map((name) => [name, print])),
});
