import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, extname, join } from 'node:path';
import { DebtError, decode, hashBytes, hashText, messageOf } from '@nx-debt/core';
import type { Cache } from '../cache/cache';
import { foldersUp, isFile, pathFrom, readText } from '../files';
import { type Compiled, compile } from './compile';
import { type LoaderHost, isForNode, isProvided } from './module-loader';
import { isInstalled, isRelative, resolveImport } from './resolve-import';
import type { PathWatcher } from './watched-fs';

/** All that a config was made from. */
export interface Inputs {
  /** Absolute paths of local files, also of those that were looked for and not found. */
  files: string[];
  packages: string[];
  env: string[];
  /** Over the installed packages alone, and over everything. Both are equal on every machine. */
  packagesHash: string;
  hash: string;
}

/** What a worker needs to run the very code that was hashed, whatever happens on disk meanwhile. */
export interface LoadedCode {
  compiled: Record<string, Compiled>;
  resolved: Record<string, string>;
}

/** Reads a file that is not on disk, as in a sparse checkout. */
export type Fallback = (file: string) => (() => Buffer) | undefined;

const packageNameOf = (file: string): string =>
  /^(@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/').split('/node_modules/').at(-1) as string)?.[0] ?? '';

function packageVersion(file: string): string {
  const folder = foldersUp(dirname(file)).find((it) =>
    it.replaceAll('\\', '/').endsWith(`/node_modules/${packageNameOf(file)}`),
  );
  return /"version"\s*:\s*"([^"]*)"/.exec(readText(join(folder ?? '', 'package.json')) ?? '')?.[1] ?? '';
}

/** Reads, compiles and resolves for the module loader, and remembers which file used which. */
export class ConfigFiles implements LoaderHost {
  readonly code: LoadedCode;
  readonly #root: string;
  readonly #cache: Cache | undefined;
  readonly #hashes = new Map<string, string>();
  readonly #uses = new Map<string, Set<string>>();
  readonly #traced = new Set<string>();
  fallback?: Fallback;

  constructor(root: string, cache?: Cache, code: LoadedCode = { compiled: {}, resolved: {} }) {
    this.#root = root;
    this.#cache = cache;
    this.code = code;
  }

  readonly isFile = (file: string): boolean => isFile(file) || this.fallback?.(file) !== undefined;

  label(file: string): string {
    return pathFrom(this.#root, file);
  }

  compiled(file: string): Compiled {
    return (this.code.compiled[file] ??= this.#compile(file));
  }

  resolve(specifier: string, importer: string, isImport: boolean): string {
    const key = `${dirname(importer)}\0${specifier}\0${isImport}`;
    const file = this.code.resolved[key] ?? resolveImport(specifier, importer, isImport, this.isFile);
    if (file === undefined) {
      const hint = isRelative(specifier) ? 'There is no such file.' : 'Is the package installed?';
      throw new DebtError(`${this.label(importer)}: cannot find "${specifier}". ${hint}`);
    }
    this.use(importer, (this.code.resolved[key] = file));
    return file;
  }

  watch(importer: string): PathWatcher {
    return (file, call) => {
      if (!call.startsWith('readdir')) this.use(importer, file);
      return file;
    };
  }

  use(user: string, file: string): void {
    this.#uses.set(user, (this.#uses.get(user) ?? new Set<string>()).add(file));
  }

  /** Whether all the code is local and synchronous. What counts as reaching out errs on the safe side. */
  isSelfContained(): boolean {
    const isHarmless = (specifier: string): boolean =>
      !isBuiltin(specifier) || /^(node:)?(path|url)$/.test(specifier);
    return (
      Object.values(this.code.resolved).every((file) => file in this.code.compiled) &&
      Object.values(this.code.compiled).every(
        ({ reachesOut, imports, calls }) => !reachesOut && [...imports, ...calls].every(isHarmless),
      )
    );
  }

  inputsOf(starts: string[]): Inputs {
    const all = new Set(starts);
    for (const file of all) {
      this.#traceCalls(file);
      for (const used of this.#uses.get(file) ?? []) all.add(used);
    }
    const installed = [...all].filter((file) => isInstalled(`/${this.label(file)}`));
    const files = [...all].filter((file) => !installed.includes(file));
    const env = [...new Set([...all].flatMap((file) => this.code.compiled[file]?.env ?? []))].sort();
    const packagesHash = hashText(
      installed
        .map((file) => packageVersion(file) + this.#stamp(file))
        .sort()
        .join(),
    );
    const values = JSON.stringify(env.map((name) => process.env[name]));
    const hash = hashText(`${files.map((file) => this.#stamp(file)).join()}${packagesHash}${values}`);
    return { files, packages: [...new Set(installed.map(packageNameOf))], env, packagesHash, hash };
  }

  /** Follows the `require()` and `import()` calls that have not run. One that names nothing may be mere text. */
  #traceCalls(file: string, imports: string[] = []): void {
    const compiled = this.code.compiled[file];
    if (!compiled || this.#traced.has(file)) return;
    this.#traced.add(file);
    for (const specifier of [...compiled.calls, ...imports].filter((it) => !isProvided(it))) {
      try {
        const used = this.resolve(specifier, file, false);
        if (!isForNode(specifier, used)) this.#traceCalls(used, this.compiled(used).imports);
      } catch (error) {
        if (!(error instanceof DebtError)) throw error;
      }
    }
  }

  #stamp(file: string): string {
    if (!this.#hashes.has(file)) this.#hashes.set(file, this.isFile(file) ? this.#read(file).hash : '');
    return `${basename(file)}:${this.#hashes.get(file)}`;
  }

  /** Hashes the decoded text, so that a checkout with other line ends has the same rules. */
  #read(file: string): { text: string; hash: string } {
    try {
      const bytes = this.fallback?.(file)?.() ?? readFileSync(file);
      const text = decode(bytes);
      return { text: text ?? '', hash: text === null ? hashBytes(bytes) : hashText(text) };
    } catch (error) {
      throw new DebtError(`Cannot read ${this.label(file)}: ${messageOf(error)}`);
    }
  }

  #compile(file: string): Compiled {
    const { text, hash } = this.#read(file);
    this.#hashes.set(file, hash);
    const key = `compiled ${extname(file)} ${hash}`;
    let json = this.#cache?.get(key);
    if (json === undefined) {
      json = JSON.stringify(compile(this.label(file), text));
      this.#cache?.set(key, json);
    }
    return JSON.parse(json) as Compiled;
  }
}
