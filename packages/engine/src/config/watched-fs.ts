import fs from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Sees each path that a config's code gives to an `fs` function, and may send the call elsewhere. */
export type PathWatcher = (file: string, call: string) => string;

function watch<T extends object>(functions: T, watcher: PathWatcher): T {
  const watched = Object.entries(functions).map(([name, value]: [string, unknown]) => {
    if (typeof value !== 'function' || !/^(access|exists|l?stat|open|read(File|dir))/.test(name))
      return [name, value];
    const call = (path: unknown, ...rest: unknown[]): unknown => {
      const file = path instanceof URL ? fileURLToPath(path) : path;
      return value(typeof file === 'string' ? watcher(resolve(file), name) : file, ...rest);
    };
    return [name, Object.defineProperties(call, Object.getOwnPropertyDescriptors(value))];
  });
  return Object.fromEntries(watched) as T;
}

export const watchedFs = (watcher: PathWatcher): typeof fs => ({
  ...watch(fs, watcher),
  promises: watch(fs.promises, watcher),
});
