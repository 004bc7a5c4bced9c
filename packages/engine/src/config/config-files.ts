import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { DebtError, messageOf } from '@nx-debt/core';
import type { Cache } from '../cache';
import { isFile, pathFrom } from '../files';
import { type Compiled, type SourceFile, compile, compileSync, mayLoad, namedIn } from './compile';
import {
  type TsconfigCache,
  isInstalled,
  isProvided,
  isRelative,
  isTypeScript,
  resolveImport,
} from './resolve-import';
import { UNKNOWN, stampBytes, stampOf } from './stamps';
import { type Inputs, summarizeInputs } from './summarize-inputs';
import type { Input, Observer } from './observe/observer';

export type { Inputs };

/** An input as text: its kind, a colon and its name. */
type InputKey = string;

/** What another process needs to run the very code that was hashed, and to know when it uses anything else. */
export interface LoadedCode {
  compiled: Record<string, Compiled & { code: string }>;
  /** Null where nothing was found. */
  resolved: Record<string, string | null>;
  /** By module, the inputs that it used. */
  uses: Record<string, Record<InputKey, true>>;
  stamps: Record<InputKey, string>;
}

type Uncompiled = SourceFile & { file: string; cacheKey: string };

/** Reads a file that is not on disk, as in a sparse checkout. */
export type Fallback = (file: string) => (() => Buffer) | undefined;

/** UTF-8, or UTF-16 by its byte order mark. */
const isUnicode = (bytes: Buffer): boolean =>
  isUtf8(bytes) || /^(fffe|feff)/.test(bytes.toString('hex', 0, 2));

/** Node's modules through which code can read files, and the names of their members. */
const READING_MODULE = /^(node:)?(fs|child_process|worker_threads|module)($|[./])/;

const resolvedKey = (specifier: string, from: string, isImport: boolean): string =>
  [dirname(from), isTypeScript(from), isImport, specifier].join('\0');

function parseKey(key: InputKey): Input {
  const colon = key.indexOf(':');
  return { kind: key.slice(0, colon) as Input['kind'], name: key.slice(colon + 1) };
}

/** Reads, compiles and resolves for the module loader, and remembers what each module used. */
export class ConfigFiles {
  readonly code: LoadedCode;
  readonly #root: string;
  readonly #cache: Cache | undefined;
  readonly #isHashed: boolean;
  readonly #expected = new Set<string>();
  readonly #tsconfigs: TsconfigCache = new Map();
  readonly #versions = new Map<string, string>();
  /** The team's own modules whose encoding had to be guessed. */
  readonly notUnicode: string[] = [];
  fallback?: Fallback;
  /** Sends what code reads through `fs` in one folder to another revision's copy of that folder. */
  redirect?: { from: string; to: string };
  /**
   * With `code` that was hashed elsewhere: the first thing it used that the hash does not cover. Code can
   * remember what it saw, so no result from then on may be stored.
   */
  unhashedUse?: string;
  /** With such `code`: is told whenever it reads a file that the hash does not cover, or starts a program that could. */
  onRead?: () => void;
  #canRead?: boolean;

  constructor(root: string, cache?: Cache, code?: LoadedCode) {
    this.#root = root;
    this.#cache = cache;
    this.#isHashed = code !== undefined;
    this.code = code ?? { compiled: {}, resolved: {}, uses: {}, stamps: {} };
  }

  readonly isFile = (file: string): boolean => isFile(file) || this.fallback?.(file) !== undefined;

  /** Whether the code has any way to read a file once it has loaded. */
  get canRead(): boolean {
    const { compiled, resolved } = this.code;
    const isLoaded = (specifier: string, file: string): boolean =>
      [true, false].some((isImport) => compiled[resolved[resolvedKey(specifier, file, isImport)] ?? '']);
    const mayRead = (specifier: string | undefined, file: string): boolean =>
      !specifier || (isProvided(specifier) ? READING_MODULE.test(specifier) : !isLoaded(specifier, file));
    return (this.#canRead ??= Object.entries(compiled).some(
      ([file, { format, code }]) => format !== 'json' && mayLoad(code).some((it) => mayRead(it, file)),
    ));
  }

  /** The files that match a glob, as paths from a folder. */
  async glob(pattern: string, folder: string): Promise<string[]> {
    const { default: fastGlob } = await import('fast-glob');
    return fastGlob.sync(pattern, { cwd: folder, ignore: ['**/node_modules/**'] });
  }

  label(file: string): string {
    return pathFrom(this.#root, file);
  }

  /** Undefined for a native addon. */
  compiled(file: string): LoadedCode['compiled'][string] | undefined {
    const source = this.#uncompiled(file);
    if (source) this.#keep(source, compileSync(source));
    return this.code.compiled[file];
  }

  /** Spares `compiled` its slower way, for a caller that can wait. */
  async compileAhead(file: string): Promise<void> {
    const source = this.#uncompiled(file);
    if (source) this.#keep(source, await compile(source));
  }

  resolve(specifier: string, importer: string, isImport: boolean, from = importer): string {
    const { resolved, uses } = this.code;
    const key = resolvedKey(specifier, from, isImport);
    // A package that loads more of itself reads nothing of the workspace.
    const noteUnhashed = (): void => this.#noteUnhashed(importer, specifier, !this.#isInstalled(importer));
    if (resolved[key] === undefined) {
      noteUnhashed();
      resolved[key] = resolveImport(specifier, from, isImport, this.isFile, this.#tsconfigs) ?? null;
    }
    const file = resolved[key];
    if (file === null) {
      const hint = isRelative(specifier) ? 'There is no such file.' : 'Is the package installed?';
      const error = new DebtError(`${this.label(importer)}: cannot find "${specifier}". ${hint}`);
      // Code that can do without a module looks for Node's code.
      throw Object.assign(error, { code: isImport ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND' });
    }
    if (!uses[importer]?.[`file:${file}`]) noteUnhashed();
    this.use(importer, file);
    return file;
  }

  observer(file: string): Observer {
    return {
      isInstalled: this.#isInstalled(file),
      see: (kind, name) => this.#see(file, `${kind}:${name}`),
      redirect: (path) => this.#redirected(path),
    };
  }

  use(user: string, file: string): void {
    (this.code.uses[user] ??= {})[`file:${file}`] = true;
  }

  inputsOf(starts: string[]): Inputs {
    const all = new Set(starts.map((file) => `file:${file}`));
    for (const key of all) {
      const { kind, name } = parseKey(key);
      if (kind !== 'file') continue;
      this.#addExpectedUses(name);
      for (const used in this.code.uses[name]) all.add(used);
    }
    const inputs = [...all].map((key) => ({ ...parseKey(key), stamp: this.#stamp(key) }));
    return summarizeInputs(inputs, this.#root, this.#versions);
  }

  #redirected(file: string): string {
    const { from, to = from } = this.redirect ?? { from: this.#root };
    if (from === to || file.startsWith(to)) return file;
    const path = pathFrom(from, file);
    return path.startsWith('..') || isInstalled(`/${path}`) ? file : join(to, path);
  }

  #isInstalled(file: string): boolean {
    return isInstalled(`/${this.label(file)}`);
  }

  #see(user: string, key: InputKey): void {
    if (!this.#isHashed) {
      (this.code.uses[user] ??= {})[key] = true;
      this.#stamp(key);
      return;
    }
    const input = parseKey(key);
    const { kind, name } = input;
    const isRead = kind === 'unhashable' ? READING_MODULE.test(name) : kind === 'file' || kind === 'folder';
    if (this.unhashedUse !== undefined && !isRead) return;
    const stamp = this.code.uses[user]?.[key] ? this.code.stamps[key] : UNKNOWN;
    if (stamp === UNKNOWN || stamp !== stampOf(input, this.#root)) this.#noteUnhashed(user, name, isRead);
  }

  #noteUnhashed(user: string, name: string, isRead = false): void {
    if (!this.#isHashed) return;
    this.unhashedUse ??= `${this.label(user)} uses ${name}`;
    if (isRead) this.onRead?.();
  }

  /** Adds what the team's own code is expected to use once a rule runs. */
  #addExpectedUses(file: string): void {
    const compiled = this.code.compiled[file];
    if (!compiled || compiled.format === 'json' || this.#expected.has(file) || this.#isInstalled(file))
      return;
    this.#expected.add(file);
    const { modules, env } = namedIn(compiled.code);
    for (const name of env) this.#see(file, `env:${name}`);
    for (const { specifier, isImport } of modules.filter((it) => !isProvided(it.specifier))) {
      try {
        const used = this.resolve(specifier, file, isImport);
        this.compiled(used);
        this.#addExpectedUses(used);
      } catch (error) {
        // It is an error only if that line runs.
        if (!(error instanceof DebtError)) throw error;
      }
    }
  }

  #stamp(key: InputKey): string {
    return (this.code.stamps[key] ??= stampOf(parseKey(key), this.#root));
  }

  #read(file: string): Buffer {
    try {
      return this.fallback?.(file)?.() ?? readFileSync(file);
    } catch (error) {
      throw new DebtError(`Cannot read ${this.label(file)}: ${messageOf(error)}`);
    }
  }

  /** Reads a file that has no code yet, and returns it unless the cache has its code. */
  #uncompiled(file: string): Uncompiled | undefined {
    if (this.code.compiled[file] || file.endsWith('.node')) return undefined;
    this.#noteUnhashed(file, 'code that was not loaded with the config');
    const bytes = this.#read(file);
    const { text, stamp } = stampBytes(bytes);
    const label = this.label(file);
    const isInstalled = this.#isInstalled(file);
    if (!isUnicode(bytes) && !isInstalled) this.notUnicode.push(label);
    this.code.stamps[`file:${file}`] = stamp;
    const cacheKey = `compiled ${extname(file)} ${isInstalled} ${stamp}`;
    const json = this.#cache?.get(cacheKey);
    if (json === undefined) return { file, cacheKey, label, text, isInstalled };
    this.code.compiled[file] = { code: text, ...(JSON.parse(json) as Compiled) };
    return undefined;
  }

  #keep({ file, cacheKey, text }: Uncompiled, compiled: Compiled): void {
    this.#cache?.set(cacheKey, JSON.stringify(compiled));
    this.code.compiled[file] = { code: text, ...compiled };
  }
}
