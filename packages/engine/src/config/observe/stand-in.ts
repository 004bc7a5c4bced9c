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

/** `realpath.native` and `util.promisify` reach a function's job through these properties of it. */
const VARIANTS = ['native', Symbol.for('nodejs.util.promisify.custom')];

/** A function or class that lets `around` make each call. Any other value is returned as it is. */
export function intercept<T>(value: T, around: (args: unknown[], call: Callable) => unknown): T {
  if (typeof value !== 'function') return value;
  const original = value as T & Callable;
  // A proxy may not replace a fixed property of its target, so it stands for a blank function.
  const blank = Object.setPrototypeOf(function () {}.bind(undefined), original) as T & Callable;
  return new Proxy(blank, {
    apply: (_, self, args) => around(args, (...given) => Reflect.apply(original, self, given)),
    construct: (_, args, newTarget) =>
      around(args, (...given) => Reflect.construct(original, given, newTarget)) as object,
    get: (target, key) =>
      VARIANTS.includes(key) ? intercept(Reflect.get(target, key), around) : Reflect.get(target, key),
  });
}

/** A function that reports each call, or an object whose functions do. */
export function reporting<T>(value: T, report: () => void): T {
  const isPlain = typeof value === 'object' && value && Object.getPrototypeOf(value) === Object.prototype;
  if (isPlain) return standIn(value, (_, member) => reporting(member, report));
  return intercept(value, (args, call) => (report(), call(...args)));
}
