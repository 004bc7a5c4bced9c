import { SourceMap, type SourceMapPayload, createRequire, isBuiltin } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { DebtError, messageOf } from '@nx-debt/core';
import { CHECK_NAMES, IMPORT, META } from './compile';
import type { ConfigFiles } from './config-files';
import { ObservedGlobals } from './observe/observed-globals';
import type { ProcessChanges } from './observe/observed-process';
import { isInstalled, isProvided } from './resolve-import';

type Exports = Record<string | symbol, unknown>;

/** What CommonJS code knows as `module`. */
interface Module {
  filename: string;
  exports: Exports;
  /** A file that imports, but exports by `module.exports`, does not count as an ES module. */
  isEsModule?: boolean;
  /** Set while an `import` loads it, and for good if that fails. */
  loading?: Promise<void>;
  /** The module that one of its import statements waits for. */
  waitsFor?: Module;
}

/** Runs a module's code: it yields each specifier that it imports, and is given that module's exports. */
type Steps = Generator<string, void, unknown>;

const OWN_PACKAGE = { defineConfig: (config: unknown): unknown => config };

const waitsFor = (module: Module | undefined, other: Module): boolean =>
  module !== undefined && (module === other || waitsFor(module.waitsFor, other));

/** What an import gives. TypeScript takes the `default` of CommonJS that is marked with `__esModule`; Node does not. */
function namespaceOf({ filename, exports, isEsModule }: Module, importer: string): Exports {
  const isAsTypeScript = /\.c?tsx?$/.test(importer) || !(/\.m[jt]s$/.test(importer) || isInstalled(filename));
  if (isEsModule || (isAsTypeScript && exports?.__esModule)) return exports;
  const namespace = Object.create(Object(exports) as object, {
    __esModule: { value: true },
    default: { value: exports, enumerable: true },
    // An exported promise must not make the namespace pass for one.
    ...(exports instanceof Promise && { then: { value: undefined } }),
  }) as Exports;
  for (const name of Object.keys(exports ?? {}))
    if (!Object.hasOwn(namespace, name))
      Object.defineProperty(namespace, name, { get: () => exports[name], enumerable: true });
  return namespace;
}

/** A misspelt import must not quietly be undefined. */
function checkNames(specifier: string, exports: Exports): Exports {
  return new Proxy(exports, {
    get(_, name) {
      if (name in exports) return exports[name];
      throw new SyntaxError(`"${specifier}" has no export named "${String(name)}".`);
    },
  });
}

/**
 * Runs configs and all that they import, packages included. Node's own loader would keep a file's first version
 * for the life of the process, and would not say what a config used. These modules go when their loader does.
 */
export class ModuleLoader {
  readonly #files: ConfigFiles;
  readonly #modules = new Map<string, Module>();
  readonly #observed = new Map<string, ObservedGlobals>();
  /** The `module.exports` that each file started with. */
  readonly #blankExports = new WeakSet<object>();
  readonly #changes: ProcessChanges;

  /** `env` takes the variables that the code sets. */
  constructor(files: ConfigFiles, env: ProcessChanges['env'] = {}) {
    this.#files = files;
    this.#changes = { env, members: new Map() };
  }

  /** The default export of a file, or its `module.exports`. Undefined if it exports nothing. */
  async loadDefault(file: string): Promise<unknown> {
    try {
      const { exports } = await this.#importFile(file);
      if (exports?.__esModule) return await exports.default;
      const isUntouched = this.#blankExports.has(exports) && Object.keys(exports).length === 0;
      return isUntouched ? undefined : await exports;
    } catch (error) {
      throw this.#explain(file, error);
    }
  }

  #provided(specifier: string, importer: string): Module {
    const exports = specifier === 'nx-debt' ? OWN_PACKAGE : this.#observed.get(importer)?.builtin(specifier);
    return { filename: specifier, exports: exports as Exports };
  }

  async #import(specifier: string, importer: string, waiting?: Module): Promise<Module> {
    if (isProvided(specifier)) return this.#provided(specifier, importer);
    return this.#importFile(this.#files.resolve(specifier, importer, true), waiting);
  }

  /** `waiting` is the module whose import statement this is. */
  async #importFile(file: string, waiting?: Module): Promise<Module> {
    await this.#files.compileAhead(file);
    let module = this.#modules.get(file);
    if (!module) {
      module = this.#add(file);
      module.loading = this.#runAsync(module);
    }
    // In a cycle, the importer goes on with the exports that there are so far.
    if (waiting && waitsFor(module, waiting)) return module;
    if (waiting) waiting.waitsFor = module;
    await module.loading;
    return module;
  }

  async #runAsync(module: Module): Promise<void> {
    const steps = this.#start(module);
    for (let step = await steps?.next(); step && !step.done;) {
      const imported = await this.#import(step.value, module.filename, module);
      step = await steps?.next(namespaceOf(imported, module.filename));
    }
    module.loading = module.waitsFor = undefined;
  }

  /** `from` is where the search starts, if not at the importer. */
  #require(specifier: string, importer: string, isImport: boolean, from?: string): Module {
    if (isProvided(specifier)) return this.#provided(specifier, importer);
    const file = this.#files.resolve(specifier, importer, isImport, from);
    const known = this.#modules.get(file);
    if (known && !known.loading) return known;
    if (this.#files.compiled(file)?.isAsync) {
      const message = `"${specifier}" awaits at its top level, so require() cannot load it. Use import.`;
      throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
    }
    if (known) return known;
    const module = this.#add(file);
    try {
      const steps = this.#start(module);
      for (let step = steps?.next(); step && !step.done;)
        step = steps?.next(namespaceOf(this.#require(step.value, file, true), file));
    } catch (error) {
      this.#modules.delete(file);
      throw error;
    }
    return module;
  }

  /** The `require` of `importer`, or one that it made with `createRequire(base)`. */
  #requireFor(importer: string, base: string | URL): unknown {
    const path = String(base).startsWith('file:') ? fileURLToPath(base) : String(base);
    const from = path.endsWith(sep) || path.endsWith('/') ? join(path, 'index.js') : path;
    const require = (specifier: string): unknown => {
      const { exports, isEsModule } = this.#require(specifier, importer, false, from);
      return isEsModule && 'module.exports' in exports ? exports['module.exports'] : exports;
    };
    const resolve = (name: string, { paths = [dirname(from)] }: { paths?: string[] } = {}): string => {
      if (isBuiltin(name)) return name;
      try {
        return this.#files.resolve(name, importer, false, join(paths[0] ?? '', 'index.js'));
      } catch (error) {
        if (paths.length <= 1) throw error;
        return resolve(name, { paths: paths.slice(1) });
      }
    };
    return Object.assign(require, { resolve, cache: {}, extensions: {} });
  }

  #importMeta(file: string): object {
    const url = pathToFileURL(file).href;
    const resolve = (name: string): string => {
      if (isBuiltin(name)) return name.replace(/^(node:)?/, 'node:');
      if (/^\.{0,2}\//.test(name)) return new URL(name, url).href;
      return pathToFileURL(this.#files.resolve(name, file, true)).href;
    };
    return { url, filename: file, dirname: dirname(file), resolve };
  }

  #add(file: string): Module {
    const isCompiled = this.#files.compiled(file)?.format === 'module';
    const module: Module = {
      filename: file,
      exports: {},
      get isEsModule() {
        return isCompiled && this.exports?.__esModule === true;
      },
    };
    this.#blankExports.add(module.exports);
    this.#modules.set(file, module);
    return module;
  }

  /** Runs a module, unless it has steps for the caller to take. Those of one that awaits are promises. */
  #start(module: Module): Steps | undefined {
    const file = module.filename;
    const observer = this.#files.observer(file);
    const compiled = this.#files.compiled(file);
    if (!compiled) observer.see('unhashable', 'a native addon');
    if (!compiled || compiled.format === 'json') {
      module.exports = (compiled ? JSON.parse(compiled.code) : createRequire(file)(file)) as Exports;
      return undefined;
    }
    const observed = new ObservedGlobals(observer, this.#changes, (from) => this.#requireFor(file, from));
    this.#observed.set(file, observed);
    const require = this.#requireFor(file, file);
    const names = {
      ...observed.globals,
      module: Object.assign(module, { id: file, path: dirname(file), paths: [], children: [], require }),
      exports: module.exports,
      require,
      __filename: file,
      __dirname: dirname(file),
      [META]: this.#importMeta(file),
      [IMPORT]: async (specifier: unknown) => namespaceOf(await this.#import(String(specifier), file), file),
      [CHECK_NAMES]: (specifier: string, namespace: Exports) => {
        const imported =
          isProvided(specifier) || this.#modules.get(this.#files.resolve(specifier, file, true));
        return imported !== true && imported?.isEsModule
          ? checkNames(specifier, imported.exports)
          : namespace;
      },
    };
    const isModule = compiled.format === 'module';
    const head = isModule
      ? `${compiled.isAsync ? 'async ' : ''}function* () { 'use strict';`
      : 'function () {';
    // The inner function lets the file declare any of those names itself.
    const outer = compileFunction(
      `return ${head}\n${compiled.code.replace(/^#!/, '//')}\n};`,
      Object.keys(names),
      {
        filename: file,
        lineOffset: -1,
      },
    );
    const result: unknown = outer(...Object.values(names)).call(module.exports);
    return isModule ? (result as Steps) : undefined;
  }

  /** Names the innermost place of the team's own code that the error passed. */
  #explain(config: string, error: unknown): DebtError {
    if (error instanceof DebtError) return error;
    const own = [config, ...[...this.#observed.keys()].filter((file) => !isInstalled(file))];
    for (const frame of String((error as Error | undefined)?.stack).split('\n')) {
      const file = own.find((it) => frame.includes(`${it}:`));
      const [line, column] = frame.split(`${file}:`)[1]?.match(/\d+/g)?.map(Number) ?? [];
      if (!file || !line) continue;
      const original = originalLine(this.#files.compiled(file)?.sourceMap, line, column);
      if (original) return new DebtError(`${this.#files.label(file)}:${original}: ${messageOf(error)}`);
    }
    return new DebtError(`${this.#files.label(config)}: ${messageOf(error)}`);
  }
}

/** Undefined in the helpers that esbuild adds. Without a column, it takes the end of the line. */
function originalLine(sourceMap: string | undefined, line: number, column = Infinity): number | undefined {
  if (sourceMap === undefined) return line;
  const entry = new SourceMap(JSON.parse(sourceMap) as SourceMapPayload).findEntry(line - 1, column - 1);
  return 'originalLine' in entry ? entry.originalLine + 1 : undefined;
}
