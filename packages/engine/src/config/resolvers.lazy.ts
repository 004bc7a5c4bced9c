import { createPathsMatcher, getTsconfig } from 'get-tsconfig';

export { resolve } from 'import-meta-resolve';

/** Where tsconfig's `paths` send a specifier. An Nx workspace keeps them in tsconfig.base.json. */
export function aliasTargets(specifier: string, folder: string): string[] {
  return ['tsconfig.json', 'tsconfig.base.json'].flatMap((name) => {
    try {
      const tsconfig = getTsconfig(folder, name);
      return (tsconfig && createPathsMatcher(tsconfig)?.(specifier)) ?? [];
    } catch {
      return [];
    }
  });
}
