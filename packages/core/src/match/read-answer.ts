import type { MatchPlace } from './helper-types';
import type { Matches, Place } from './matches';

const isPosition = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 1;

function entryProblem(entry: unknown, lastLine: number): string | undefined {
  if (typeof entry !== 'object' || entry === null || Array.isArray(entry)) return 'is no object';
  const place = entry as MatchPlace;
  for (const key of ['line', 'column', 'endLine', 'endColumn'] as const) {
    if (!isPosition(place[key]) && (key === 'line' || place[key] !== undefined))
      return `has ${key} ${String(place[key])}, which is no whole number from 1`;
  }
  if (place.line > lastLine) return `has line ${place.line}, which is past the end of the file`;
  return place.message === undefined || typeof place.message === 'string'
    ? undefined
    : 'has a message that is no string';
}

export function toPlace(
  { lines }: Matches,
  { line, column, endLine, endColumn, message }: MatchPlace,
): Place {
  const hasEnd = endLine !== undefined || endColumn !== undefined;
  const end = hasEnd ? lines.offset(endLine ?? line, endColumn ?? Infinity) : undefined;
  return { offset: lines.offset(line, column ?? 1), end, message };
}

/** Reads what a rule's function returned: a count, or places. Throws if it is neither. */
export function readAnswer(answer: unknown, matches: Matches): number | Place[] {
  if (answer === true) return 1;
  if (answer === false || answer === null || answer === undefined) return 0;
  if (typeof answer === 'number' && Number.isFinite(answer)) return Math.max(0, answer);
  const advice = 'Return a number, a boolean, or a list of { line, column?, message? }';
  if (!Array.isArray(answer)) {
    const shown = typeof answer === 'number' ? String(answer) : `a value of type ${typeof answer}`;
    throw new Error(`it returned ${shown}. ${advice}`);
  }
  if (answer.length === 0) return 0;
  const lastLine = matches.lines.position(matches.content.length).line;
  return Array.from(answer, (entry: unknown, index) => {
    const problem = entryProblem(entry, lastLine);
    if (problem) throw new Error(`it returned a list whose entry ${index} ${problem}. ${advice}`);
    return toPlace(matches, entry as MatchPlace);
  });
}
