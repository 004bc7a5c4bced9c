import * as z from 'zod';
import { configSchema } from '../../packages/core/src/config/schema';
import { checkSchema } from '../../packages/core/src/results/check';
import { compareSchema } from '../../packages/core/src/results/compare';
import { fixSchema } from '../../packages/core/src/results/fix';
import { walkSchema } from '../../packages/core/src/results/walk';

export interface Schema {
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  /** The name of a type that only a JS or TS config can hold. */
  codeOnly?: string;
}

// As input, an object allows keys that it does not list, so that a later release may add fields to a report.
const toSchema = (schema: z.core.$ZodType, title: string): Schema & { title: string } => ({
  title,
  ...(z.toJSONSchema(schema, { target: 'draft-7', io: 'input', unrepresentable: 'any' }) as Schema),
});

/** With the functions, dates and regular expressions. */
export const wholeConfig: Schema = toSchema(configSchema, 'nx-debt config');

export const reportSchema: Schema = toSchema(
  z.union([checkSchema, compareSchema, walkSchema, fixSchema]),
  'nx-debt JSON report',
);

/** Leaves out what JSON and YAML cannot hold. */
export function schemaText(schema: Schema): string {
  const isData = (value: unknown): boolean => !(value as Schema | null)?.codeOnly;
  const keepData = (_: string, value: unknown): unknown =>
    Array.isArray(value) ? value.filter(isData) : isData(value) ? value : undefined;
  return `${JSON.stringify(schema, keepData, 2)}\n`;
}
