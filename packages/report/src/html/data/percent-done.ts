import type { Adoption } from '@nx-debt/core';

/** To a tenth, rounded down so that 100 means nothing is left. Null when there is nothing to count. */
export function percentDone({ debt, adopted }: Adoption): number | null {
  return debt + adopted === 0 ? null : Math.floor((1000 * adopted) / (debt + adopted)) / 10;
}
