import { excluding, toList } from '@nx-debt/core';
import { underRoot } from '../paths';
import { DEFAULT_INCLUDE } from '../policy';

export type Globs = string | string[] | null | undefined;

/** `root` joined with each match. `excludedFiles` are paths or globs that are already joined to a root. */
export function listFiles(root: string, globs: Globs, excludedFiles: Globs): string[] {
  const { glob } = require('../glob.lazy') as typeof import('../glob.lazy');
  const files = new Set(glob(root, toList(globs ?? DEFAULT_INCLUDE)).map((match) => underRoot(root, match)));
  // The root is no glob, whatever is in its name, so both sides are compared without it.
  const prefix = underRoot(root, './').replace(/^\.\/$/, '');
  const excluded = toList(excludedFiles ?? []).map((path) => underRoot('.', path));
  const isExcludedInRoot = excluding(
    excluded.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length)),
  );
  const isExcluded = excluding(excluded.filter((path) => !path.startsWith(prefix)));
  return [...files].filter(
    (file) => !isExcluded(file) && !(file.startsWith(prefix) && isExcludedInRoot(file.slice(prefix.length))),
  );
}
