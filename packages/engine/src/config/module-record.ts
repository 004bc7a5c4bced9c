import { byText } from '@nx-debt/core';
import type { Link, Links } from './compile/compiled';

export type Getter = () => unknown;

/** A module that has been found. It has run once `isStarted` is set and nothing is `pending`. */
export interface ModuleRecord {
  file: string;
  /** What CommonJS code knows as `module`. */
  module: { exports: unknown };
  links?: Links;
  /** An ES module's own exports. */
  getters: Map<string, Getter>;
  /** What its import statements name, by specifier. */
  requested: Map<string, ModuleRecord>;
  /** As TypeScript and bundlers do, it takes the `default` of CommonJS that is marked with `__esModule`. */
  takesMarkedDefault(of: ModuleRecord): boolean;
  execute(): Promise<unknown> | undefined;
  isStarted: boolean;
  isDone: boolean;
  pending?: Promise<unknown>;
  failure?: { error: unknown };
  namespace?: object;
}

type Exports = Record<string, unknown> | null | undefined;

/** A file that imports but exports by `module.exports` counts as CommonJS. */
export const isEsModule = ({ links, getters }: ModuleRecord): boolean =>
  links !== undefined && getters.size + links.reexports.length + links.stars.length > 0;

export const isMarked = ({ module }: ModuleRecord): boolean =>
  Boolean((module.exports as Exports)?.__esModule);

function exportOf(
  record: ModuleRecord,
  name: string,
  importer: ModuleRecord,
  seen: Set<string>,
): Getter | undefined {
  if (!isEsModule(record)) {
    const { module } = record;
    if (name === 'default' && !(isMarked(record) && importer.takesMarkedDefault(record)))
      return () => module.exports;
    return name in Object(module.exports) ? () => (module.exports as Exports)?.[name] : undefined;
  }
  const own = record.getters.get(name);
  const key = `${record.file}\0${name}`;
  if (own || seen.has(key)) return own;
  seen.add(key);
  const { reexports, stars } = record.links as Links;
  const named = reexports.find(([exported]) => exported === name);
  if (named) return follow(record, named[1], seen);
  for (const specifier of name === 'default' ? [] : stars) {
    const found = follow(record, [specifier, name], seen);
    if (found) return found;
  }
  return undefined;
}

/** What an import of `importer` reads, if its module has such an export. */
export function follow(
  importer: ModuleRecord,
  [specifier, name]: Link,
  seen = new Set<string>(),
): Getter | undefined {
  const record = importer.requested.get(specifier) as ModuleRecord;
  return name === null ? () => namespaceOf(record, importer) : exportOf(record, name, importer, seen);
}

function namesOf(record: ModuleRecord, seen = new Set<ModuleRecord>()): string[] {
  if (!isEsModule(record)) return ['default', ...Object.keys(record.module.exports ?? {})];
  if (seen.has(record)) return [];
  seen.add(record);
  const { reexports, stars } = record.links as Links;
  return [
    ...record.getters.keys(),
    ...reexports.map(([name]) => name),
    ...stars.flatMap((specifier) => namesOf(record.requested.get(specifier) as ModuleRecord, seen)),
  ];
}

/** What `import * as` gives. */
export function namespaceOf(record: ModuleRecord, importer: ModuleRecord): object {
  if (record.namespace && !isMarked(record)) return record.namespace;
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }) as object;
  for (const name of [...new Set(namesOf(record))].sort(byText)) {
    const get = exportOf(record, name, importer, new Set());
    const isMark = name === '__esModule' && importer.takesMarkedDefault(record);
    if (get) Object.defineProperty(namespace, name, { get, enumerable: !isMark });
  }
  if (record.isDone) record.namespace = namespace;
  return namespace;
}

/** What `require` gives. */
export function requiredValue(record: ModuleRecord): unknown {
  if (!isEsModule(record)) return record.module.exports;
  const namespace = namespaceOf(record, record);
  if ('module.exports' in namespace) return namespace['module.exports'];
  if ('default' in namespace && !('__esModule' in namespace))
    Object.defineProperty(namespace, '__esModule', { value: true });
  return namespace;
}

/** Runs a module after those that it imports. There is a promise only if one of them awaits at its top level. */
export function evaluate(record: ModuleRecord): Promise<unknown> | undefined {
  if (record.failure) throw record.failure.error;
  if (record.isStarted) return record.pending;
  record.isStarted = true;
  const finish = (): void => void Object.assign(record, { isDone: true, pending: undefined });
  try {
    const waits = [...record.requested.values()].flatMap((it) => evaluate(it) ?? []);
    record.pending = (waits.length > 0 ? Promise.all(waits).then(record.execute) : record.execute())?.then(
      finish,
    );
  } catch (error) {
    // Node runs CommonJS again after a failure, and an ES module never.
    if (record.links) record.failure = { error };
    else Object.assign(record, { isStarted: false }).module.exports = {};
    throw error;
  }
  if (!record.pending) finish();
  // Whoever waits for it gets the failure. If no one does, that must not end the process.
  record.pending?.catch(() => {});
  return record.pending;
}
