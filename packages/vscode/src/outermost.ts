import { isAbsolute, relative, sep } from 'node:path';

function holds(outer: string, inner: string): boolean {
  const path = relative(outer, inner);
  return path !== '' && path.split(sep)[0] !== '..' && !isAbsolute(path);
}

/** A server takes every file under its folder, so a second one further in would show each finding again. */
export const outermost = <T extends { cwd: string }>(folders: T[]): T[] =>
  folders.filter((inner) => !folders.some((outer) => holds(outer.cwd, inner.cwd)));
