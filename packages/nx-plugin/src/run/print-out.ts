import { print } from '@nx-debt/cli';
import type { Printout } from './run-info';

export async function printOut({ stdout, stderr }: Printout): Promise<void> {
  await print(stdout);
  await new Promise((resolve) => process.stderr.write(stderr, resolve));
}

/** The message of an error that carries the report. Nx sets its first line apart as a title. */
export const asFailure = ({ stdout, stderr }: Printout): string =>
  `The debt gate failed.\n${stdout}${stderr}`.trimEnd();
