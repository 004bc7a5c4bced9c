import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Reported, groupBy, plural } from '@nx-debt/core';
import { pathFrom } from '../../files';

export interface Run {
  /** Whether a path is one of the revision's files. */
  has(path: string): boolean;
  /** Whether a file is the work tree's, while the tool was to judge a copy. */
  isOfOtherTree(this: void, file: string): boolean;
  /** Where the tree lay, and the folders from which the tool may have spelt its paths, its own first. */
  checkout: string;
  bases: string[];
}

/** Why a finding is left out: its file is none of the revision's, is another revision's, or does not exist. */
const OUTSIDE = Symbol('outside');
const ASTRAY = Symbol('astray');
const MISSING = Symbol('missing');

function locate({ has, isOfOtherTree, checkout, bases }: Run, spellings: string[]): string | symbol {
  const files = bases.flatMap((base) => spellings.map((it) => resolve(base, it)));
  const own = files.map((file) => pathFrom(checkout, file)).find(has);
  if (own !== undefined) return own;
  const file = spellings[0] === '' ? undefined : files.find((it) => existsSync(it));
  if (file === undefined) return MISSING;
  // The tool may have come to it through a link, such as that of a workspace package.
  const real = realpathSync.native(file);
  const path = pathFrom(checkout, real);
  if (has(path)) return path;
  return isOfOtherTree(real) ? ASTRAY : OUTSIDE;
}

/** Sorts a tool's findings by their files. Those outside the workspace, in packages or in ignored files are left out. */
export function locateFindings(
  run: Run,
  findings: Reported[],
): { byPath: Map<string, Reported[]>; lost?: string; astray?: string } {
  const known = new Map<string, ReturnType<typeof locate>>();
  const byPlace = groupBy(findings, ({ path, otherPath = path }) => {
    if (!known.has(otherPath)) known.set(otherPath, locate(run, [path, otherPath]));
    return known.get(otherPath);
  });
  const missing = byPlace.get(MISSING) ?? [];
  const example = missing[0]?.path || missing[0]?.message;
  return {
    byPath: new Map(
      [...byPlace].filter((entry): entry is [string, Reported[]] => typeof entry[0] === 'string'),
    ),
    astray: byPlace.get(ASTRAY)?.[0]?.path,
    lost: missing[0] && `${plural(missing.length, 'finding')} in no file that exists, such as "${example}"`,
  };
}
