import { addTo, groupBy, isInside, nameOf } from '@nx-debt/core';
import type { Source } from '../git/source';

/** A name that more files have, such as index.ts, would cost more time than it tells. */
const MAX_NAMESAKES = 50;

/** Returns where a revision had one of today's folders, if its files' names show that the folder was moved. */
export function movedFolders(source: Source, today: Source): (folder: string) => string | undefined {
  const gone = groupBy(
    [...source.entries.keys()].filter((path) => !today.entries.has(path)),
    nameOf,
  );
  const come = [...today.entries.keys()].filter((path) => !source.entries.has(path));
  return (folder) => {
    const votes = new Map<string, number>();
    for (const path of come.filter((it) => isInside(folder, it))) {
      const rest = path.slice(folder.length);
      const namesakes = gone.get(nameOf(path)) ?? [];
      for (const old of namesakes.slice(0, MAX_NAMESAKES))
        if (old.endsWith(rest)) addTo(votes, old.slice(0, -rest.length), 1);
    }
    return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
  };
}
