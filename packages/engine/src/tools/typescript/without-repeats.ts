import { type Reported, groupBy } from '@nx-debt/core';

/** An error is its code and its place, since a message may order a union's members anew in each program. */
export function withoutRepeats(lists: Reported[][]): Reported[] {
  const kept = new Map<string, Reported[]>();
  for (const list of lists) {
    // One program can have two errors of one code at one place, such as two missing arguments.
    for (const [key, alike] of groupBy(
      list,
      ({ path, line, column, code }) => `${path}\0${line}\0${column}\0${code}`,
    ))
      if (alike.length > (kept.get(key)?.length ?? 0)) kept.set(key, alike);
  }
  return [...kept.values()].flat();
}
