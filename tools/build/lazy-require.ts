import { basename, resolve, dirname } from 'node:path';
import type { Plugin } from 'rolldown';

/** Makes each `require('./name.lazy')` a file of its own, so synchronous code can load it on first use. */
export function lazyRequire(): Plugin {
  const emitted = new Set<string>();
  return {
    name: 'lazy-require',
    resolveId: {
      filter: { id: /\.lazy$/ },
      handler(specifier, importer, { kind }) {
        if (kind !== 'require-call' || !importer) return null;
        const id = resolve(dirname(importer), `${specifier}.ts`);
        const fileName = `${basename(specifier)}.js`;
        if (!emitted.has(id))
          this.emitFile({ type: 'chunk', id, fileName, preserveSignature: 'allow-extension' });
        emitted.add(id);
        return { id: `./${fileName}`, external: true };
      },
    },
  };
}
