import { readFileSync } from 'node:fs';
import { DebtError, decode, messageOf } from '@nx-debt/core';
import { shown } from './paths';

/** A file's text in any of the encodings people save; null if it is binary. */
export function readText(file: string): string | null {
  try {
    return decode(readFileSync(file));
  } catch (error) {
    throw new DebtError(`${shown(file)}: cannot be read: ${messageOf(error)}`);
  }
}
