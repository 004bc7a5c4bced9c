import { isAbsolute, join, relative, resolve, sep } from 'node:path';

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

export const fromCwd = (path: string): string => withSlashes(relative('.', resolve(path)));

export const isInCwd = (path: string): boolean =>
  !/^\.\.(\/|$)/.test(fromCwd(path)) && !isAbsolute(fromCwd(path));

/** A path as messages show it. */
export const shown = (path: string): string => (isInCwd(path) ? fromCwd(path) || '.' : resolve(path));

/** Joins with `/` on every system, because the result may be a glob. */
export const underRoot = (root: string, path: string): string =>
  withSlashes(isAbsolute(path) ? path : join(root, path));
