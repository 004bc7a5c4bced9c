/** A store that makes each value once, and forgets the oldest beyond `limit`, so that a long-lived process does not grow. */
export function recent<V>(limit: number): (key: string, make: () => V) => V {
  const values = new Map<string, V>();
  return (key, make) => {
    if (values.has(key)) return values.get(key) as V;
    const value = make();
    if (values.size >= limit) values.delete(values.keys().next().value as string);
    values.set(key, value);
    return value;
  };
}
