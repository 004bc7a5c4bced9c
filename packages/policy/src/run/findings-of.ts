import { inspect } from 'node:util';
import { DebtError } from '@nx-debt/core';
import type { Finding, Scan } from '../policy';

const show = (value: unknown): string =>
  inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 3, maxStringLength: 60 }).slice(0, 200);

const isPosition = (value: unknown): value is number => Number.isInteger(value) && (value as number) > 0;

function toFinding(item: unknown): Finding {
  const { file, text, line, column } = (item ?? {}) as Record<string, unknown>;
  if (typeof file !== 'string' || (typeof text !== 'string' && typeof text !== 'number'))
    throw new DebtError(
      `it returned the finding ${show(item)}. Each must be { file, text }, with two strings.`,
    );
  return {
    file,
    text: String(text),
    ...(isPosition(line) && { line, ...(isPosition(column) && { column }) }),
  };
}

/** The findings of one scan in what a rule returned. Throws if that has the wrong shape. */
export function findingsOf(returned: unknown, { accessor }: Scan): Finding[] {
  if (typeof (returned as Promise<unknown> | undefined)?.then === 'function') {
    // Its rejection must not end the process after this error.
    Promise.resolve(returned).catch(() => undefined);
    throw new DebtError('it returned a promise. Rules are synchronous.');
  }
  const list =
    accessor === undefined ? returned : (returned as Record<string, unknown> | undefined)?.[accessor];
  if (Array.isArray(list)) return Array.from(list, toFinding);
  const expected = accessor === undefined ? '[{ file, text }]' : `{ ${accessor}: [{ file, text }] }`;
  throw new DebtError(
    `it returned ${show(returned)}. It must return ${expected}, with an empty list if it finds nothing.`,
  );
}
