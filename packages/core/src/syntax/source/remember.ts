/**
 * Computes once per object, and keeps the value on it. In a WeakMap the value would outlive the quick
 * garbage collections, and with it the native memory of a syntax tree.
 */
export function remember<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const slot = Symbol();
  return (key) => {
    const holder = key as { [slot]?: { value: V } };
    if (!Object.hasOwn(holder, slot)) Object.defineProperty(holder, slot, { value: { value: compute(key) } });
    return holder[slot]?.value as V;
  };
}
