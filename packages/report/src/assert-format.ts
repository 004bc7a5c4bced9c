import { DebtError, type Result } from '@nx-debt/core';
import { type Format, formatsFor } from './formats';

export function assertFormat(kind: Result['kind'], format: string): asserts format is Format {
  if (formatsFor(kind).some((known) => known === format)) return;
  throw new DebtError(
    `A ${kind} report has no format ${JSON.stringify(format)}. Use one of: ${formatsFor(kind).join(', ')}.`,
  );
}
