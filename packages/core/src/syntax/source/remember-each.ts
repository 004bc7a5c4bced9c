import { remember } from './remember';

/** Computes once for each object and key. A fix asks a file again what its rule has just asked. */
export function rememberEach<K extends object, V>(): (holder: K, key: unknown, compute: () => V) => V {
  const valuesOf = remember<K, Map<unknown, V>>(() => new Map());
  return (holder, key, compute) => {
    const values = valuesOf(holder);
    if (!values.has(key)) values.set(key, compute());
    return values.get(key) as V;
  };
}
