// Both forms allocate exactly the size that is needed, which counts with a million nodes.
const shallowCopy = (value: object): object =>
  Array.isArray(value) ? value.slice() : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));

/** A deep copy that keeps prototypes and cycles, which structuredClone does not. It needs no stack. */
export function copyTree<T>(tree: T): T {
  const copies = new Map<object, object>();
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Map) return new Map(value);
    if (value instanceof Set) return new Set(value);
    if (value instanceof RegExp) return new RegExp(value);
    let copy = copies.get(value);
    if (!copy) copies.set(value, (copy = shallowCopy(value)));
    return copy;
  };
  const root = copyOf(tree) as T;
  // A Map's iterator also visits the entries that are added on the way.
  for (const [original, copy] of copies as Map<Record<string, unknown>, Record<string, unknown>>)
    for (const key of Object.keys(original)) copy[key] = copyOf(original[key]);
  return root;
}
