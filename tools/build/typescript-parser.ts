import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Plugin } from 'rolldown';

const ID = '\0typescript-parser.js';
const SECTION = /^(?=\/\/ src\/.+\.ts$)/m;
/** The compiler, and the two service files that give nodes `getChildren()` and `getText()`. */
const NEEDED = /^\/\/ src\/(compiler\/(?!_namespaces|sys\.)|services\/(services|utilities)\.ts)/;
/** Without its `sys`, the compiler runs as it does in a browser. */
const NO_SYSTEM = 'var sys;';
/** The files that get this part in place of the user's own compiler. */
const USERS = [
  'packages/policy/src/tools/bundled-typescript.lazy.ts',
  'packages/engine/src/projects/reach/outline.lazy.ts',
];

function usedNames(): string[] {
  const lists = USERS.map((file) => /\{([^{}]*)\} from 'typescript'/.exec(readFileSync(file, 'utf8'))?.[1]);
  return [
    ...new Set(
      lists
        .join()
        .split(',')
        .map((name) => name.trim()),
    ),
  ].filter((name) => /^\w+$/.test(name));
}

/**
 * Bundles only the parts of TypeScript that policies and the reading of imports use. The published file is one closure, which no bundler
 * can shake; its sections as a plain module shake down to a fraction of the size.
 */
export function typescriptParser(inlined: string[]): Plugin {
  return {
    name: 'typescript-parser',
    resolveId: {
      filter: { id: /^typescript$/ },
      handler: (_, importer = '') => (USERS.some((file) => importer === resolve(file)) ? ID : null),
    },
    load: {
      filter: { id: /typescript-parser\.js$/ },
      handler() {
        const file = createRequire(import.meta.url).resolve('typescript');
        inlined.push(file);
        const compiler = readFileSync(file, 'utf8');
        const licence = compiler.slice(0, compiler.indexOf('*/') + 2);
        const sections = compiler.split(SECTION).filter((section) => NEEDED.test(section));
        return {
          code: [licence, NO_SYSTEM, ...sections, `export { ${usedNames().join()} };`].join('\n'),
          moduleSideEffects: true,
        };
      },
    },
  };
}
