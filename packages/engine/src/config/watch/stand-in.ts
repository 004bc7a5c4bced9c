type Callable = (...args: unknown[]) => unknown;

/** A copy of an object whose values pass through `replace` on first use. Code that patches the copy harms no one else. */
export function standIn<T extends object>(original: T, replace: (key: string, value: unknown) => unknown): T {
  const copy = Object.create(Object.getPrototypeOf(original) as object | null) as T;
  for (const key of Object.getOwnPropertyNames(original)) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(original, key);
    const settle = (target: object, value: unknown): unknown => {
      Reflect.defineProperty(target, key, { value, enumerable, configurable: true, writable: true });
      return value;
    };
    Object.defineProperty(copy, key, {
      enumerable,
      configurable: true,
      get: () => settle(copy, replace(key, Reflect.get(original, key))),
      set(this: object, value: unknown) {
        settle(this, value);
      },
    });
  }
  return copy;
}

/** A function or class that lets `around` make each call. Any other value is returned as it is. */
export function intercept<T>(value: T, around: (args: unknown[], call: Callable) => unknown): T {
  if (typeof value !== 'function') return value;
  return new Proxy(value as T & Callable, {
    apply: (target, self, args) => around(args, (...given) => Reflect.apply(target, self, given)),
    construct: (target, args, newTarget) =>
      around(args, (...given) => Reflect.construct(target, given, newTarget)) as object,
    // `util.promisify` and `realpath.native` reach the same job through a property.
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      const isVariant = key === 'native' || key === Symbol.for('nodejs.util.promisify.custom');
      const isFixed = Object.getOwnPropertyDescriptor(target, key)?.configurable === false;
      return isVariant && !isFixed ? intercept(member, around) : member;
    },
  });
}

/** A function that reports each call, or an object whose functions do. */
export function reporting<T>(value: T, report: () => void): T {
  if (typeof value === 'function') {
    const watched = intercept(value, (args, call) => (report(), call(...args)));
    // The promise form of `exec` is fixed to it, so taking that is as good as calling it.
    return new Proxy(watched as T & object, {
      get: (target, key) => (
        key === Symbol.for('nodejs.util.promisify.custom') && report(),
        Reflect.get(target, key)
      ),
    });
  }
  const isPlain = typeof value === 'object' && value && Object.getPrototypeOf(value) === Object.prototype;
  return isPlain ? standIn(value, (_, member) => reporting(member, report)) : value;
}
