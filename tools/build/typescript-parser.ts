import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Plugin } from 'rolldown';

const ID = '\0typescript-parser.js';
const SECTION = /^(?=\/\/ src\/.+\.ts$)/m;
/** The compiler, and the two service files that give nodes `getChildren()` and `getText()`. */
const NEEDED = /^\/\/ src\/(compiler\/(?!_namespaces|sys\.)|services\/(services|utilities)\.ts)/;
/** Without its `sys`, the compiler runs as it does in a browser. */
const NO_SYSTEM = 'var sys;';
const EXPORTS = 'export { createPrinter, createSourceFile, SyntaxKind };';

/**
 * Bundles only the parts of TypeScript that policies use. The published file is one closure, which no bundler
 * can shake; its sections as a plain module shake down to a fraction of the size.
 */
export function typescriptParser(inlined: string[]): Plugin {
  return {
    name: 'typescript-parser',
    resolveId: {
      filter: { id: /^typescript$/ },
      handler: (_, importer = '') => (importer.endsWith('bundled-typescript.lazy.ts') ? ID : null),
    },
    load: {
      filter: { id: /typescript-parser\.js$/ },
      handler() {
        const file = createRequire(import.meta.url).resolve('typescript');
        inlined.push(file);
        const compiler = readFileSync(file, 'utf8');
        const licence = compiler.slice(0, compiler.indexOf('*/') + 2);
        const sections = compiler.split(SECTION).filter((section) => NEEDED.test(section));
        return { code: [licence, NO_SYSTEM, ...sections, EXPORTS].join('\n'), moduleSideEffects: true };
      },
    },
  };
}
