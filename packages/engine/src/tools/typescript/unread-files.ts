import { join } from 'node:path';
import { folderOf, isInside } from '@nx-debt/core';
import { parseTsconfig } from 'get-tsconfig';
import type { Tree } from '../../checkout/tree';

/** The files that tsconfigs name for the sake of another checker, and how to run that one. */
const CHECKERS = {
  vue: (tsconfig: string): string =>
    `Use { command: ['vue-tsc', '-p', '${tsconfig}', '--noEmit'], format: 'lines' } as the tool.`,
  svelte: (): string => 'Run svelte-check as a command, with a "format" function.',
};

function namedIn(file: string): string[] {
  try {
    const { include = [], files = [] } = parseTsconfig(file);
    return [...include, ...files];
  } catch {
    // The compiler says what is wrong with it.
    return [];
  }
}

/** The compiler passes over such files in silence, and reports each import of one as an error. */
export function unreadFiles(root: string, { files }: Tree, tsconfigs: string[]): string | undefined {
  const problems = Object.entries(CHECKERS).flatMap(([extension, advice]) => {
    const paths = [...files.keys()].filter((path) => path.endsWith(`.${extension}`));
    const tsconfig = tsconfigs.find(
      (it) =>
        paths.some((path) => isInside(folderOf(it), path)) &&
        namedIn(join(root, it)).some((glob) => glob.endsWith(`.${extension}`)),
    );
    return tsconfig
      ? `${tsconfig} names .${extension} files, which TypeScript cannot read: their errors would be missed, and importing one may count as an error. ${advice(tsconfig)}`
      : [];
  });
  return problems[0];
}
