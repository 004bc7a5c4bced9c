import { DebtError, messageOf } from '@nx-debt/core';
import type { ParseError } from 'jsonc-parser';
import { attempt } from '../system-error';

const placeOf = (text: string, offset: number): string => {
  const lines = text.slice(0, offset).split('\n');
  return `${lines.length}:${(lines.at(-1) as string).length + 1}`;
};

/** JSON as people write it: with comments and trailing commas. */
export function parseJsonc(label: string, text: string): unknown {
  const plain = attempt((): unknown => JSON.parse(text));
  if (plain !== undefined) return plain;
  const { parse, printParseErrorCode } = require('./jsonc.lazy') as typeof import('./jsonc.lazy');
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const problem = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const hint = problem.includes('escape') ? ' Write a backslash twice.' : '';
  throw new DebtError(`${label}:${placeOf(text, first.offset)}: not valid JSON: ${problem}.${hint}`);
}

export function parseYaml(label: string, text: string): unknown {
  const { parse } = require('./yaml.lazy') as typeof import('./yaml.lazy');
  try {
    return parse(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  } catch (error) {
    const offset = (error as { pos?: number[] }).pos?.[0];
    throw new DebtError(
      `${label}${offset === undefined ? '' : `:${placeOf(text, offset)}`}: not valid YAML: ${messageOf(error)}.`,
    );
  }
}
