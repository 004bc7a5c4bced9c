import { writeSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { format } from 'node:util';
import { observedFs } from './observed-fs';
import { type ProcessChanges, observedProcess } from './observed-process';
import type { Observer } from './observer';
import { reporting, standIn } from './stand-in';

/** Node's modules whose results follow from their arguments. A call into any other cannot be tracked. */
const PURE =
  /^(assert|async_hooks|buffer|constants|diagnostics_channel|events|path|punycode|querystring|readline|stream|string_decoder|timers|tty|url|util|zlib)($|\/)/;
const PURE_MEMBERS = /^(crypto\.(createHash|createHmac|getHashes|hash)|module\.isBuiltin)$/;

/** Packages ask these to act alike on every machine. */
const MACHINE_FACTS = /^os\.(arch|availableParallelism|cpus|endianness|platform|release|tmpdir|type)$/;

/** The globals that give another answer each time. */
const UNHASHABLE_GLOBALS = [
  'fetch',
  'WebSocket',
  'EventSource',
  'performance',
  'crypto',
  'navigator',
  'Temporal',
];

const GLOBAL_NAMES = [
  'process',
  'console',
  'Date',
  'Math',
  'global',
  'globalThis',
  ...UNHASHABLE_GLOBALS.filter((name) => name in globalThis),
];

const nodeRequire = createRequire(process.execPath);

/** Forwards to a global without touching it before the code does, since Node loads some on first use. */
function unhashableGlobal(name: string, report: () => void): unknown {
  const real = (): (() => unknown) => Reflect.get(globalThis, name) as () => unknown;
  return new Proxy(/^(fetch|WebSocket|EventSource)$/.test(name) ? function () {} : {}, {
    apply: (_, self, args) => (report(), Reflect.apply(real(), self, args)),
    construct: (_, args) => (report(), Reflect.construct(real(), args) as object),
    get(_, key) {
      report();
      const value: unknown = Reflect.get(real(), key);
      return typeof value === 'function' &&
        typeof key === 'string' &&
        /^[a-z]/.test(key) &&
        typeof real() === 'object'
        ? value.bind(real())
        : value;
    },
  });
}

const print = (...values: unknown[]): void => {
  try {
    writeSync(2, `${format(...values)}\n`);
  } catch {
    // A closed or full stderr must not fail the rule that logged.
  }
};

const METHODS = ['log', 'info', 'debug', 'warn', 'error', 'dir', 'table', 'trace'];

/** For the user's code: what a config or a rule logs must not end up in a report on stdout. */
const stderrConsole = (): Console => ({
  ...console,
  ...Object.fromEntries(METHODS.map((name) => [name, print])),
});

/** The globals and the modules of Node as one module sees them: all that it asks of them reaches its observer. */
export class ObservedGlobals {
  readonly globals: Record<string, unknown>;
  readonly #observer: Observer;
  readonly #createRequire: (from: string | URL) => unknown;
  readonly #builtins = new Map<string, unknown>();

  constructor(observer: Observer, changes: ProcessChanges, createRequire: (from: string | URL) => unknown) {
    this.#observer = observer;
    this.#createRequire = createRequire;
    const unhashable = (name: string) => (): void => observer.see('unhashable', name);
    const now = reporting(Date.now, unhashable('the clock'));
    const random = reporting(Math.random, unhashable('Math.random'));
    const globals: Record<string, unknown> = {
      process: observedProcess(observer, changes, (name) =>
        isBuiltin(name) ? this.builtin(name) : undefined,
      ),
      console: stderrConsole(),
      Date: new Proxy(Date, {
        apply: () => new Date(now()).toString(),
        construct: (target, args, newTarget) =>
          Reflect.construct(target, args.length > 0 ? args : [now()], newTarget) as object,
        get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
      }),
      Math: Object.create(Math, { random: { value: random, writable: true } }),
    };
    globals.global = globals.globalThis = new Proxy(globalThis, {
      get: (target, key) => Reflect.get(Object.hasOwn(globals, key) ? globals : target, key),
      set: (target, key, value) => Reflect.set(target, key, value),
    });
    for (const name of GLOBAL_NAMES) globals[name] ??= unhashableGlobal(name, unhashable(name));
    this.globals = globals;
  }

  builtin(specifier: string): unknown {
    const name = specifier.replace(/^node:/, '');
    if (!this.#builtins.has(name)) this.#builtins.set(name, this.#watch(name));
    return this.#builtins.get(name);
  }

  #watch(name: string): unknown {
    if (name === 'process' || name === 'console') return this.globals[name];
    if (name === 'fs') return observedFs(this.#observer);
    if (name === 'fs/promises') return (this.builtin('fs') as { promises: unknown }).promises;
    const original = nodeRequire(`node:${name}`) as object;
    if (PURE.test(name)) return original;
    const watched: object = standIn(original, (key, value) => {
      const member = `${name}.${key}`;
      if (member === 'module.createRequire') return this.#createRequire;
      if (this.#observer.isInstalled && MACHINE_FACTS.test(member)) return value;
      if (member === 'module.Module') return watched;
      if (member === 'perf_hooks.performance') return this.globals.performance;
      if (member === 'crypto.webcrypto') return this.globals.crypto;
      return PURE_MEMBERS.test(member)
        ? value
        : reporting(value, () => this.#observer.see('unhashable', member));
    });
    return watched;
  }
}
