import { messageOf } from '../errors';
import type { Report, Reported } from './tool';

function toFinding(entry: unknown, index: number): Reported {
  const given = (entry ?? {}) as Record<string, unknown>;
  const fail = (problem: string): never => {
    throw new Error(`entry ${index} of what its "format" returned ${problem}`);
  };
  const position = (key: string): number | undefined => {
    const value = given[key] ?? undefined;
    return value === undefined || Number.isInteger(Number(value))
      ? Number(value) || undefined
      : fail(`has ${key} ${JSON.stringify(value)}, which is no whole number`);
  };
  const text = (key: string): string | undefined => (given[key] == null ? undefined : String(given[key]));
  return {
    path: typeof given.path === 'string' ? given.path : fail('has no path'),
    line: position('line'),
    column: position('column'),
    endLine: position('endLine'),
    endColumn: position('endColumn'),
    code: text('code'),
    message: text('message'),
    level: text('level'),
  };
}

/** Reads a tool's output with the user's own function. */
export async function readCustom(text: string, format: (text: string) => unknown): Promise<Report> {
  let listed: unknown;
  try {
    listed = await format(text);
  } catch (error) {
    throw new Error(`its "format" failed: ${messageOf(error)}`, { cause: error });
  }
  if (!Array.isArray(listed))
    throw new Error('its "format" returned no list of { path, line?, column?, code?, message? }');
  return { findings: Array.from(listed, toFinding) };
}
