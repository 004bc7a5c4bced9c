import { nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';

interface Tsconfig {
  extends?: unknown;
  include?: unknown;
  compilerOptions?: { composite?: boolean; incremental?: boolean };
}

/** With these, it writes no state beside the tsconfig. */
const NO_STATE = ['--composite', 'false', '--incremental', 'false', '--tsBuildInfoFile', 'null'];

/**
 * The commands that check a Vue project strictly: one for each tsconfig that names .vue files, which only vue-tsc can read.
 * Each names its tsconfig, since vue-tsc checks nothing for one that only refers to others.
 */
export function vueCommands(paths: string[], read: (path: string) => string | undefined): string[][] {
  return paths
    .filter((path) => /^tsconfig(\.(app|lib))?\.json$/.test(nameOf(path)))
    .flatMap((path) => {
      const own = (parse(read(path) ?? '') ?? {}) as Tsconfig;
      if (!JSON.stringify(own.include ?? []).includes('.vue"')) return [];
      const mayKeepState = own.extends || own.compilerOptions?.composite || own.compilerOptions?.incremental;
      return [['vue-tsc', '-p', path, '--noEmit', '--strict', ...(mayKeepState ? NO_STATE : [])]];
    });
}
