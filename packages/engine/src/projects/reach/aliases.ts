import { posix } from 'node:path';
import { folderOf } from '@nx-debt/core';
import type { References } from './mentions';

/** A path from a folder, as a path from the root. A glob stands for the folder before its first wildcard. */
export function pathAt(folder: string, relative: string): string {
  const plain = relative.replace(/(^|\/)[^/]*[*?{].*/s, '');
  return posix.join(folder, plain).replace(/^\.$|\/$/, '');
}

/** Returns the paths that a bare specifier may stand for, by the `paths` and `baseUrl` of some tsconfigs. */
export function aliasesOf(
  tsconfigs: [path: string, References][],
  project: string,
): (specifier: string) => string[] {
  const bases = tsconfigs.flatMap(([path, { baseUrl }]) =>
    baseUrl === undefined ? [] : pathAt(folderOf(path), baseUrl),
  );
  const aliases = tsconfigs.flatMap(([path, { paths = {} }]) =>
    Object.entries(paths).map(([alias, targets]) => {
      const [start = '', end] = alias.split('*');
      // A tsconfig may inherit its `baseUrl` from any of the others.
      return { start, end, targets, folders: [...new Set([folderOf(path), ...bases])] };
    }),
  );
  return (specifier) => [
    ...bases.map((base) => pathAt(base, specifier)),
    ...aliases.flatMap(({ start, end, targets, folders }) => {
      const matches =
        end === undefined ? specifier === start : specifier.startsWith(start) && specifier.endsWith(end);
      if (!matches) return [];
      const rest = specifier.slice(start.length, specifier.length - (end?.length ?? 0));
      return targets
        .map((target) => target.replace('*', () => rest))
        .flatMap((target) =>
          target.startsWith('${configDir}')
            ? pathAt(project, `.${target.slice('${configDir}'.length)}`)
            : folders.map((folder) => pathAt(folder, target)),
        );
    }),
  ];
}
