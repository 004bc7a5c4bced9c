// zod's small build loads in half the time, and every cold run loads this file.
// The bundled declarations also import all of zod, as `z`.
import * as zm from 'zod/mini';

/** Marks what only a JS or TS config can hold; the JSON Schema leaves these out. */
export const codeOnly = <T>(test: (value: unknown) => boolean, name: string): zm.ZodMiniCustom<T, T> =>
  zm.custom<T>(test, `expected a ${name}`).check(zm.meta({ codeOnly: name }));
export const fn = <T>(): zm.ZodMiniCustom<T, T> =>
  codeOnly<T>((value) => typeof value === 'function', 'function');
export const oneOrMany = <T extends zm.ZodMiniType>(item: T): zm.ZodMiniUnion<[T, zm.ZodMiniArray<T>]> =>
  zm.union([item, zm.array(item)]);

export const required = <T extends zm.ZodMiniType>(schema: T, description: string): T =>
  schema.check(zm.describe(description));
export const optional = <T extends zm.ZodMiniType>(schema: T, description: string): zm.ZodMiniOptional<T> =>
  required(zm.optional(schema), description);

export const wholeNumber = zm.int().check(zm.gte(1));
export const word = zm.string().check(zm.minLength(1));
export const words = oneOrMany(word);
export const amount = zm.number().check(zm.gte(0));
