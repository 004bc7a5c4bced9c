import { posix } from 'node:path';
import { DebtError } from '@nx-debt/core';

/** A `src` of a target, as Grunt has normalised it. */
interface FileGroup {
  src?: string[];
  cwd?: string;
  dest?: string;
  orig: { src?: string[]; dest?: string; cwd?: string; expand?: boolean };
}

export interface TargetFiles {
  /** What Grunt's globs matched, from the Gruntfile's folder. */
  matches: string[];
  /** The entries that are no globs, whether they exist or not. */
  named: string[];
  /** All entries in order, `!` ones too. */
  patterns: string[];
}

const isGlob = (entry: string): boolean => /[*?[{(]/.test(entry);

const isObject = (data: unknown): data is object =>
  typeof data === 'object' && data !== null && !Array.isArray(data);

/** The `dest` of each `src`. Grunt makes one up from the name of a target that is only a list, or under `expand` from each match. */
export function targetDests(task: grunt.task.IMultiTask<unknown>): (string | undefined)[] {
  return (task.files as unknown as FileGroup[]).map(({ dest, orig }) => {
    if (orig.expand && orig.dest)
      throw new DebtError('"dest" names the file of the report, so it cannot go with "expand". Remove one.');
    return isObject(task.data) && !orig.expand ? dest : undefined;
  });
}

/** One item for each `src` of the target; undefined if it has none, which is not the same as no match. */
export function targetFiles(task: grunt.task.IMultiTask<unknown>): TargetFiles[] | undefined {
  const { data } = task;
  if (isObject(data) && !('src' in data || 'files' in data)) return undefined;
  return (task.files as unknown as FileGroup[]).map(({ src = [], cwd = '.', orig }) => {
    const locate = (path: string): string => (posix.isAbsolute(path) ? path : posix.join(cwd, path));
    // With `expand`, Grunt has made a group of each match.
    const entries = orig.expand ? [] : (orig.src ?? []);
    return {
      matches: src.map(locate),
      named: entries.filter((entry) => !entry.startsWith('!') && !isGlob(entry)).map(locate),
      patterns: (orig.src ?? []).map((entry) =>
        entry.replace(/[^!].*/s, (glob) => posix.join(orig.cwd ?? '.', glob)),
      ),
    };
  });
}
