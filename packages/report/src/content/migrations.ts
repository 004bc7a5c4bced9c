import type { Check, Result } from '@nx-debt/core';

/** The result without the migrations that have nothing to do with the rules that were asked for. */
export function withChosenMigrations(result: Result): Result {
  if (result.kind === 'compare') return result;
  const others = (result.kind === 'walk' ? result.latest : result).otherMigrations;
  if (!others) return result;
  const narrow = <T extends Pick<Check, 'adoption'>>(holder: T): T => ({
    ...holder,
    adoption: holder.adoption.filter(({ id }) => !others.includes(id)),
  });
  if (result.kind === 'check') return narrow(result);
  return { ...result, latest: narrow(result.latest), revisions: result.revisions.map(narrow) };
}
