import { type TsConfigResult, createPathsMatcher, getTsconfig } from 'get-tsconfig';

export interface TsconfigSettings {
  /** Where `paths` send a specifier. */
  aliasTargets(specifier: string): string[];
  customConditions: string[];
}

/** What the tsconfigs above a folder say about imports. An Nx workspace keeps that in tsconfig.base.json. */
export function readTsconfigs(folder: string, known: Map<string, unknown>): TsconfigSettings {
  const found = ['tsconfig.json', 'tsconfig.base.json'].flatMap((name) => {
    try {
      const tsconfig: TsConfigResult | null = getTsconfig(folder, name, known);
      return tsconfig
        ? { options: tsconfig.config.compilerOptions, match: createPathsMatcher(tsconfig) }
        : [];
    } catch {
      // A broken tsconfig is the compiler's to report. An import that needed it is not found.
      return [];
    }
  });
  return {
    aliasTargets: (specifier) => found.flatMap(({ match }) => match?.(specifier) ?? []),
    customConditions: found.find(({ options }) => options?.customConditions)?.options?.customConditions ?? [],
  };
}
