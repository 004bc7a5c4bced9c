import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { DebtError, messageOf } from '@nx-debt/core';
import { type Compiled, RUNTIME } from './compile/compiled';
import { type ModuleRecord, evaluate, isEsModule, isMarked, requiredValue } from './module-record';
import { type Modules, requireFor, runtimeFor } from './module-runtime';
import { isInstalled } from './resolve-import';
import type { Observer } from './observe/observer';
import { ObservedGlobals } from './observe/observed-globals';
import type { ProcessChanges } from './observe/observed-process';

export interface LoaderHost extends Pick<Modules, 'resolve'> {
  compiled(file: string): Compiled;
  observer(file: string): Observer;
  label(file: string): string;
}

const OWN_PACKAGE = { defineConfig: (config: unknown): unknown => config };

export const isProvided = (specifier: string): boolean => specifier === 'nx-debt' || isBuiltin(specifier);

function newRecord(file: string, exports: unknown = {}): ModuleRecord {
  return {
    file,
    module: { exports },
    getters: new Map(),
    requested: new Map(),
    takesMarkedDefault: (of) => /\.c?tsx?$/.test(file) || !(/\.m[jt]s$/.test(file) || isInstalled(of.file)),
    execute: () => undefined,
    isStarted: false,
    isDone: false,
  };
}

/**
 * Runs configs and all that they import, packages included. Node's own loader would keep a file's first version
 * for the life of the process, and would not say what a config used. These modules go when their loader does.
 */
export class ModuleLoader {
  readonly #host: LoaderHost;
  readonly #records = new Map<string, ModuleRecord>();
  readonly #observed = new Map<string, ObservedGlobals>();
  /** The `module.exports` that each file started with. */
  readonly #blankExports = new WeakSet<object>();
  readonly #changes: ProcessChanges;
  readonly #modules: Modules = {
    resolve: (...args) => this.#host.resolve(...args),
    find: (...args) => this.#find(...args),
  };

  /** `env` takes the variables that the code sets. */
  constructor(host: LoaderHost, env: ProcessChanges['env'] = {}) {
    this.#host = host;
    this.#changes = { env, members: new Map() };
  }

  /** The default export of a file, or its `module.exports`. Undefined if it exports nothing. */
  async loadDefault(file: string): Promise<unknown> {
    try {
      const record = this.#recordOf(file);
      await evaluate(record);
      const value = requiredValue(record) as { default?: unknown };
      if (isEsModule(record) || isMarked(record)) return await value.default;
      const isUntouched = this.#blankExports.has(value) && Object.keys(value).length === 0;
      return isUntouched ? undefined : await value;
    } catch (error) {
      throw this.#explain(file, error);
    }
  }

  #find(specifier: string, importer: string, isImport: boolean, from?: string): ModuleRecord {
    if (!isProvided(specifier))
      return this.#recordOf(this.#host.resolve(specifier, importer, isImport, from));
    const exports = specifier === 'nx-debt' ? OWN_PACKAGE : this.#observed.get(importer)?.builtin(specifier);
    return newRecord(specifier, exports);
  }

  #recordOf(file: string): ModuleRecord {
    const known = this.#records.get(file);
    if (known) return known;
    const record = newRecord(file);
    this.#blankExports.add(record.module.exports as object);
    const before = this.#records.size;
    this.#records.set(file, record);
    try {
      this.#prepare(record);
    } catch (error) {
      // Those that were found meanwhile may be tied to this one.
      for (const later of [...this.#records.keys()].slice(before)) this.#records.delete(later);
      throw error;
    }
    return record;
  }

  /** Gives a module its `execute`, and finds what it imports. None of its code runs yet. */
  #prepare(record: ModuleRecord): void {
    const { file, module } = record;
    const observer = this.#host.observer(file);
    if (file.endsWith('.node')) {
      observer.see('unhashable', 'a native addon');
      module.exports = createRequire(file)(file);
      return;
    }
    const { code, links, isJson } = this.#host.compiled(file);
    if (isJson) return void (module.exports = JSON.parse(code));
    const observed = new ObservedGlobals(observer, this.#changes, (from) =>
      requireFor(this.#modules, file, from),
    );
    this.#observed.set(file, observed);
    const require = requireFor(this.#modules, file, file);
    Object.assign(module, {
      id: file,
      filename: file,
      path: dirname(file),
      paths: [],
      children: [],
      require,
    });
    // A package's ES module may test for these names to learn its format. The team's own may use them.
    const commonJs =
      links && observer.isInstalled
        ? {}
        : { module, require, __filename: file, __dirname: dirname(file), exports: module.exports };
    const names = {
      ...observed.globals,
      ...commonJs,
      [RUNTIME]: runtimeFor(this.#modules, record, links),
    };
    // The inner function lets the file declare any of those names itself.
    const keyword = links ? `${links.isAsync ? 'async ' : ''}function*` : 'function';
    const outer = compileFunction(`return ${keyword} () {${code}\n};`, Object.keys(names), {
      filename: file,
    });
    const body = outer(...Object.values(names)) as (this: unknown) => Iterator<void> | AsyncIterator<void>;
    if (!links) {
      record.execute = () => void body.call(module.exports);
      return;
    }
    const steps = body.call(undefined);
    void steps.next();
    record.links = links;
    record.execute = () => (links.isAsync ? (steps.next() as Promise<unknown>) : void steps.next());
    for (const specifier of links.requests)
      record.requested.set(specifier, this.#find(specifier, file, true));
  }

  /** Names the innermost place of the team's own code that the error passed. */
  #explain(config: string, error: unknown): DebtError {
    if (error instanceof DebtError) return error;
    const own = [config, ...[...this.#observed.keys()].filter((file) => !isInstalled(file))];
    for (const frame of String((error as Error | undefined)?.stack).split('\n')) {
      const file = own.find((it) => frame.includes(`${it}:`));
      const line = file && Number.parseInt(frame.split(`${file}:`)[1] as string);
      if (!line) continue;
      const original = this.#host.compiled(file).lines?.[line - 1] ?? line;
      return new DebtError(`${this.#host.label(file)}:${original}: ${messageOf(error)}`);
    }
    return new DebtError(`${this.#host.label(config)}: ${messageOf(error)}`);
  }
}
