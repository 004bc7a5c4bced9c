import { type Match, groupBy } from '@nx-debt/core';
import type { Findings, OwnSettings } from './job';

const keyOf = ({ rule, code, line, column }: Match): string => `${rule}\0${code}\0${line}\0${column}`;

/** What both runs found is certain. What only one of them found is doubtful. */
function unite(first: Match[] = [], second: Match[] = []): Match[] {
  const unmatched = groupBy(second, keyOf);
  const doubtful = (match: Match): Match => ({ ...match, isDoubtful: true });
  const marked = first.map((match) => (unmatched.get(keyOf(match))?.pop() ? match : doubtful(match)));
  return [...marked, ...[...unmatched.values()].flat().map(doubtful)];
}

/** Joins a base's findings under today's settings with those under its own. */
export function withOwnSettings(
  todays: Findings,
  own: Findings,
  { ownFiles, hasMoves }: OwnSettings,
): Findings {
  const [first, second] = [new Map(todays.matches), new Map(own.matches)];
  const matches = [...new Set([...first.keys(), ...second.keys()])].map((path): [string, Match[]] => {
    if (ownFiles.includes(path)) return [path, second.get(path) ?? []];
    return [path, hasMoves ? unite(first.get(path), second.get(path)) : (first.get(path) ?? [])];
  });
  const looked = todays.looked && {
    ...todays.looked,
    paths: [...todays.looked.paths, ...(own.looked?.paths ?? [])],
  };
  return { ...todays, looked, matches: matches.filter(([, inFile]) => inFile.length > 0) };
}
