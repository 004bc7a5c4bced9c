import { DebtError, toList } from '@nx-debt/core';
import type { CheckOptions, CompareOptions, FixOptions, WalkOptions } from './options';

const CHOICES = { failOn: ['increase', 'new', 'never'], by: ['tag', 'commit', 'day', 'week', 'month'] };

/** A value that is not understood must not quietly open the gate. */
export function checkOptions(options: CheckOptions & CompareOptions & FixOptions & WalkOptions): void {
  const fail = (key: keyof typeof options, expected: string): never => {
    throw new DebtError(`${key} must be ${expected}, not ${JSON.stringify(options[key])}.`);
  };
  for (const key of ['failOn', 'by'] as const) {
    if (options[key] !== undefined && !CHOICES[key].includes(options[key]))
      fail(key, `one of ${CHOICES[key].join(', ')}`);
  }
  for (const key of ['limitTop', 'limit', 'revlength'] as const) {
    if (options[key] !== undefined && !(Number.isInteger(options[key]) && options[key] > 0))
      fail(key, 'a whole number above 0');
  }
  for (const key of ['strict', 'noStrict'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'boolean') fail(key, 'true or false');
  }
  if (toList(options.accept ?? []).some((line) => typeof line !== 'string'))
    fail('accept', "a text such as 'RULE -- reason', or a list of them");
  if (options.staged && options.head !== undefined)
    throw new DebtError('--staged and --head both name the other side. Give one of them.');
}
