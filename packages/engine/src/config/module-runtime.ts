import { isBuiltin } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Links } from './compile/compiled';
import {
  type Getter,
  type ModuleRecord,
  evaluate,
  follow,
  isEsModule,
  namespaceOf,
  requiredValue,
} from './module-record';

/** Both throw if nothing has that name. `from` is where the search starts, if not at the importer. */
export interface Modules {
  resolve(specifier: string, importer: string, isImport: boolean, from?: string): string;
  find(specifier: string, importer: string, isImport: boolean, from?: string): ModuleRecord;
}

/** What compiled code calls in place of `import` and `export`. */
export function runtimeFor(modules: Modules, record: ModuleRecord, links: Links | undefined): object {
  const { file } = record;
  const imports = {};
  for (const [local, link] of links?.imports ?? []) {
    let getter: Getter | undefined;
    const get = (): unknown => {
      if ((getter ??= follow(record, link))) return getter();
      if (!isEsModule(record.requested.get(link[0]) as ModuleRecord)) return undefined;
      throw new SyntaxError(`"${link[0]}" has no export named "${link[1]}".`);
    };
    Object.defineProperty(imports, local, { get });
  }
  const url = pathToFileURL(file).href;
  const resolve = (name: string): string => {
    if (isBuiltin(name)) return name.replace(/^(node:)?/, 'node:');
    return /^\.{0,2}\//.test(name)
      ? new URL(name, url).href
      : pathToFileURL(modules.resolve(name, file, true)).href;
  };
  return {
    imports,
    meta: { url, filename: file, dirname: dirname(file), resolve },
    unbound: (value: unknown) => value,
    declare: (getters: [string, Getter][]) => void (record.getters = new Map(getters)),
    import: async (specifier: unknown) => {
      // The importer runs to its end first.
      await undefined;
      const imported = modules.find(String(specifier), file, true);
      await evaluate(imported);
      return namespaceOf(imported, record);
    },
  };
}

/** The `require` of `importer`, or one that it made with `createRequire(base)`. */
export function requireFor(modules: Modules, importer: string, base: string | URL): unknown {
  const path = String(base).startsWith('file:') ? fileURLToPath(base) : String(base);
  const from = path.endsWith(sep) || path.endsWith('/') ? join(path, 'index.js') : path;
  const require = (specifier: string): unknown => {
    const record = modules.find(specifier, importer, false, from);
    if (!evaluate(record)) return requiredValue(record);
    const message = `"${specifier}" awaits at its top level, so require() cannot load it. Use import.`;
    throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
  };
  const resolve = (name: string, { paths = [dirname(from)] }: { paths?: string[] } = {}): string => {
    if (isBuiltin(name)) return name;
    try {
      return modules.resolve(name, importer, false, join(paths[0] ?? '', 'index.js'));
    } catch (error) {
      if (paths.length <= 1) throw error;
      return resolve(name, { paths: paths.slice(1) });
    }
  };
  return Object.assign(require, { resolve, cache: {}, extensions: {} });
}
