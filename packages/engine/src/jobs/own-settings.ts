import { type Match, groupBy } from '@nx-debt/core';
import type { Findings, OwnSettings } from './job';

const keyOf = ({ rule, code, line, column }: Match): string => `${rule}\0${code}\0${line}\0${column}`;

/** Joins a base's findings under today's settings with those under its own. A finding is old if either run has it. */
export function withOwnSettings(
  todays: Findings,
  own: Findings,
  { ownFiles, hasMoves }: OwnSettings,
): Findings {
  const byTodays = new Map(todays.matches);
  const byOwn = new Map(own.matches);
  const foundOnlyWith: Findings['foundOnlyWith'] = new Map();
  const matchesAt = (path: string): Match[] => {
    const first = byTodays.get(path) ?? [];
    const second = byOwn.get(path) ?? [];
    if (ownFiles.includes(path)) return second;
    if (!hasMoves) return first;
    const unmatched = groupBy(second, keyOf);
    for (const match of first) if (!unmatched.get(keyOf(match))?.pop()) foundOnlyWith.set(match, 'todays');
    const rest = [...unmatched.values()].flat();
    for (const match of rest) foundOnlyWith.set(match, 'own');
    return [...first, ...rest];
  };
  const paths = [...new Set([...byTodays.keys(), ...byOwn.keys()])];
  const matches = paths.map((path): [string, Match[]] => [path, matchesAt(path)]);
  const coverage = todays.coverage && {
    ...todays.coverage,
    judged: todays.coverage.judged?.concat(own.coverage?.judged ?? []),
  };
  return { ...todays, coverage, foundOnlyWith, matches: matches.filter(([, inFile]) => inFile.length > 0) };
}
