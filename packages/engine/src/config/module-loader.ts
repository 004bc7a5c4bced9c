import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { DebtError, messageOf } from '@nx-debt/core';
import { stderrConsole } from '../stderr-console';
import { type Compiled, META } from './compile';
import { isInstalled, isRelative } from './resolve-import';
import { type PathWatcher, watchedFs } from './watched-fs';

export interface LoaderHost {
  compiled(file: string): Compiled;
  /** Throws if nothing has that name. */
  resolve(specifier: string, importer: string, isImport: boolean): string;
  /** `importer` gave a path to `fs`. */
  watch(importer: string): PathWatcher;
  label(file: string): string;
}

interface Module {
  exports: unknown;
}

const OWN_PACKAGE = { defineConfig: (config: unknown): unknown => config };

/** What compiled imports expect of a module that Node loaded. */
const asCompiled = (namespace: Record<string, unknown>): unknown => ({
  __esModule: true,
  ...(namespace.default as object),
  ...namespace,
});

/**
 * Runs configs and the local files that they import. Node's own loader would keep a file's first version
 * for the life of the Nx daemon, and would not say which files a config uses. Packages are left to Node.
 */
export class ModuleLoader {
  readonly #host: LoaderHost;
  readonly #modules = new Map<string, Module>();

  constructor(host: LoaderHost) {
    this.#host = host;
  }

  /** The default export of a file, or all that it exports if it has none. */
  async loadDefault(file: string): Promise<unknown> {
    const exports = (await this.#load(file)) as { default?: unknown; __esModule?: boolean } | undefined;
    return exports?.__esModule ? exports.default : exports;
  }

  async #load(file: string): Promise<unknown> {
    const known = this.#modules.get(file);
    if (known) return known.exports;
    const module = this.#register(file);
    const imported = new Map<string, unknown>();
    try {
      for (const specifier of this.#host.compiled(file).imports)
        imported.set(specifier, await this.#import(specifier, file));
      await this.#run(file, module, 'async', (specifier) => imported.get(specifier));
    } catch (error) {
      this.#modules.delete(file);
      throw this.#explain(file, error);
    }
    return module.exports;
  }

  #loadNow(file: string): unknown {
    const known = this.#modules.get(file);
    if (known) return known.exports;
    const module = this.#register(file);
    try {
      this.#run(file, module, '', (specifier) => this.#require(specifier, file));
    } catch (error) {
      this.#modules.delete(file);
      throw this.#explain(file, error);
    }
    return module.exports;
  }

  async #import(specifier: string, importer: string): Promise<unknown> {
    const provided = this.#provide(specifier, importer);
    if (provided) return provided;
    const file = this.#host.resolve(specifier, importer, true);
    if (!isForNode(specifier, file)) return this.#load(file);
    const { nativeImport } = require('./native-import.lazy') as typeof import('./native-import.lazy');
    return asCompiled(await nativeImport(pathToFileURL(file).href));
  }

  #require(specifier: string, importer: string): unknown {
    const provided = this.#provide(specifier, importer);
    if (provided) return provided;
    const file = this.#host.resolve(specifier, importer, false);
    return isForNode(specifier, file) ? createRequire(importer)(file) : this.#loadNow(file);
  }

  #provide(specifier: string, importer: string): unknown {
    if (specifier === 'nx-debt') return OWN_PACKAGE;
    if (specifier === META) {
      const resolve = (name: string): string => pathToFileURL(this.#host.resolve(name, importer, true)).href;
      return { url: pathToFileURL(importer).href, filename: importer, dirname: dirname(importer), resolve };
    }
    if (!isBuiltin(specifier)) return undefined;
    const name = specifier.replace('node:', '');
    if (name !== 'fs' && name !== 'fs/promises') return createRequire(importer)(specifier);
    const fs = watchedFs(this.#host.watch(importer));
    return name === 'fs' ? fs : fs.promises;
  }

  #register(file: string): Module {
    const module = { exports: {} };
    this.#modules.set(file, module);
    return module;
  }

  #run(file: string, module: Module, mode: 'async' | '', imported: (specifier: string) => unknown): unknown {
    const require = (specifier: string): unknown => this.#require(specifier, file);
    const names = {
      module,
      exports: module.exports,
      require: Object.assign(require, { resolve: (name: string) => this.#host.resolve(name, file, false) }),
      __filename: file,
      __dirname: dirname(file),
      __imported: imported,
      __importLater: async (specifier: string) => {
        const exports = (await this.#import(specifier, file)) as { __esModule?: boolean } | null;
        return exports?.__esModule ? exports : { ...exports, default: exports };
      },
      console: stderrConsole(),
    };
    // The inner function lets the file declare its own `require` or `__dirname`, and await at its top level.
    const code = `return (${mode} () => {${this.#host.compiled(file).code}\n})();`;
    return compileFunction(code, Object.keys(names), { filename: file }).apply(
      module.exports,
      Object.values(names),
    );
  }

  #explain(file: string, error: unknown): DebtError {
    if (error instanceof DebtError) return error;
    const line = /^\d+/.exec(String((error as Error | undefined)?.stack).split(`${file}:`)[1] ?? '')?.[0];
    return new DebtError(`${this.#host.label(file)}${line ? `:${line}` : ''}: ${messageOf(error)}`);
  }
}

/** Installed JavaScript. A package of the workspace is linked, so its real path makes it a local file. */
export const isForNode = (specifier: string, file: string): boolean =>
  file.endsWith('.node') || (!isRelative(specifier) && isInstalled(file) && /\.[cm]?js$/.test(file));

export const isProvided = (specifier: string): boolean =>
  specifier === 'nx-debt' || specifier === META || isBuiltin(specifier);
