import type { Observer } from './observer';
import { intercept } from './stand-in';

/** What `process` says about where it runs. These are inputs, like a variable. */
const FACTS = new Set(['platform', 'arch', 'version', 'versions']);

const UNHASHABLE =
  /^(hrtime|uptime|p?pid|stdin|\w+Usage|\w+Memory|gete?[ug]id|binding|dlopen|loadEnvFile|mainModule|report)$/;

/** Libraries read these to colour their output, and Nx sets them for its tasks. */
const COLOURS = /^((FORCE|NO)_COLOR|COLORTERM|TERM(_PROGRAM\w*)?|NODE_DISABLE_COLORS)$/;

/** What the configs' code has changed, by name. The host process keeps its own values for the next load. */
export interface ProcessChanges {
  env: Record<string, string | undefined>;
  members: Map<string | symbol, unknown>;
}

function watchedEnv(observer: Observer, changes: ProcessChanges['env']): NodeJS.ProcessEnv {
  let isListed = false;
  const read = (name: string | symbol): string | undefined => {
    if (typeof name === 'symbol') return undefined;
    if (!isListed && !(observer.isInstalled && COLOURS.test(name))) observer.see('env', name);
    return Object.hasOwn(changes, name) ? changes[name] : process.env[name];
  };
  const write = (name: string | symbol, value: string | undefined): boolean => {
    if (value === undefined && changes === process.env) return Reflect.deleteProperty(changes, name);
    return Reflect.set(changes, name, value);
  };
  return new Proxy<NodeJS.ProcessEnv>(
    {},
    {
      get: (target, name) => (name in target ? Reflect.get(target, name) : read(name)),
      has: (_, name) => read(name) !== undefined,
      set: (_, name, value) => write(name, String(value)),
      deleteProperty: (_, name) => write(name, undefined),
      getOwnPropertyDescriptor(_, name) {
        const value = read(name);
        return value === undefined ? value : { value, enumerable: true, configurable: true, writable: true };
      },
      ownKeys() {
        // No two runs have the same environment as a whole.
        isListed = true;
        observer.see('unhashable', 'the whole environment');
        return Object.keys({ ...process.env, ...changes });
      },
    },
  );
}

/** The listeners that earlier loads left on `process`, so that a long-lived one keeps one of each. */
const listeners = new Map<string, () => void>();

function replacingListeners(add: unknown): unknown {
  return intercept(add, ([event, listener], call) => {
    const key = `${String(event)} ${String(listener)}`;
    listeners.get(key)?.();
    listeners.set(key, () => process.off(event as string, listener as () => void));
    return call(event, listener);
  });
}

/** `process`, telling the observer what is read from it. `builtin` gives the watched form of one of Node's modules. */
export function observedProcess(
  observer: Observer,
  changes: ProcessChanges,
  builtin: (name: string) => unknown,
): NodeJS.Process {
  const env = watchedEnv(observer, changes.env);
  return new Proxy(process, {
    get(target, key) {
      if (changes.members.has(key)) return changes.members.get(key);
      if (key === 'env') return env;
      const value: unknown = Reflect.get(target, key);
      if (typeof key === 'symbol') return value;
      if (key === 'getBuiltinModule') return value && builtin;
      if (key === 'cwd') return intercept(value, (_, call) => (observer.see('process', key), call()));
      if (key === 'on' || key === 'once' || key === 'addListener')
        return replacingListeners((value as () => void).bind(target));
      // Packages ask so that they act alike everywhere, and counting that would tie a shard to its machine.
      if (FACTS.has(key) && !observer.isInstalled) observer.see('process', key);
      if (UNHASHABLE.test(key)) observer.see('unhashable', `process.${key}`);
      return value;
    },
    set: (target, key, value) =>
      typeof value === 'function'
        ? Boolean(changes.members.set(key, value))
        : Reflect.set(target, key, value),
  });
}
