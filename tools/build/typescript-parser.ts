import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type { Plugin } from 'rolldown';

const PREFIX = '\0typescript-for-';
const SECTION = /^(?=\/\/ src\/.+\.ts$)/m;
/** The compiler, `transpileModule`, and the two service files that give nodes `getChildren()` and `getText()`. */
const NEEDED = /^\/\/ src\/(compiler\/(?!_namespaces|sys\.)|services\/(services|transpile|utilities)\.ts)/;
/** Without its `sys`, the compiler runs as it does in a browser. */
const NO_SYSTEM = 'var sys;';

/** What each file takes from TypeScript. Policies have a copy of their own, so they do not load the checker. */
const EXPORTS: Record<string, string> = {
  'bundled-typescript.lazy.ts': 'createPrinter, createSourceFile, SyntaxKind',
  'transpile.lazy.ts': 'flattenDiagnosticMessageText, ModuleKind, ScriptTarget, transpileModule',
};

/**
 * Bundles only the parts of TypeScript that are used. The published file is one closure, which no bundler
 * can shake; its sections as a plain module shake down to a fraction of the size.
 */
export function typescriptParser(inlined: string[]): Plugin {
  return {
    name: 'typescript-parser',
    resolveId: {
      filter: { id: /^typescript$/ },
      handler: (_, importer = '') =>
        basename(importer) in EXPORTS ? `${PREFIX}${basename(importer)}.js` : null,
    },
    load: {
      filter: { id: /typescript-for-/ },
      handler(id) {
        const file = createRequire(import.meta.url).resolve('typescript');
        inlined.push(file);
        const compiler = readFileSync(file, 'utf8');
        const licence = compiler.slice(0, compiler.indexOf('*/') + 2);
        const sections = compiler.split(SECTION).filter((section) => NEEDED.test(section));
        const exports = `export { ${EXPORTS[id.slice(PREFIX.length, -'.js'.length)]} };`;
        return { code: [licence, NO_SYSTEM, ...sections, exports].join('\n'), moduleSideEffects: true };
      },
    },
  };
}
