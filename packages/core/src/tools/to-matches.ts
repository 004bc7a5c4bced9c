import { type Match, Matches, type Place } from '../match/matches';
import type { Measured } from './amount';
import type { Report, Reported } from './tool';

/** Enough for any message that a person reads, and little enough that a tool cannot swell a report. */
const MAX_MESSAGE = 2000;

/** For each column of a line in the tool's unit, the one in UTF-16 units. Both count from 0. */
function columnsOf(line: string, unit: Report['columns']): number[] | undefined {
  if (!unit || !/[\u0080-\uffff]/.test(line)) return undefined;
  const columns: number[] = [];
  let at = 0;
  for (const character of line) {
    for (let size = unit === 'bytes' ? Buffer.byteLength(character) : 1; size > 0; size--) columns.push(at);
    at += character.length;
  }
  return columns;
}

/** Gives a tool's findings in one file their fingerprints, and applies the file's ignore comments. */
export function toMatches(
  file: { path: string; content: string; columns?: Report['columns'] },
  byRule: Map<string, (Measured & Pick<Reported, 'fixable'>)[]>,
  blockers: string[] = [],
): Match[] {
  const matches = new Matches(file.path, file.content, (id) => blockers.includes(id));
  const { lines } = matches;
  const known = new Map<number, number[] | undefined>();
  const offsetOf = (line: number, column: number): number => {
    if (!known.has(line)) known.set(line, columnsOf(lines.text(line), file.columns));
    const columns = known.get(line);
    const index = Math.max(0, column - 1);
    const [start, { length }] = [lines.offset(line, 1), lines.text(line)];
    return start + Math.min(columns ? (columns[index] ?? length) : index, length);
  };
  for (const [rule, findings] of byRule) {
    const places: Place[] = [];
    for (const { line, column = 1, endLine, endColumn, code, count = 1, fixable, ...rest } of findings) {
      const message = rest.message?.slice(0, MAX_MESSAGE);
      if (!line || line < 1) {
        matches.addCount(rule, count, message, code);
        continue;
      }
      const hasEnd = endLine !== undefined || endColumn !== undefined;
      const end = hasEnd ? offsetOf(endLine ?? line, endColumn ?? Infinity) : undefined;
      places.push({ offset: offsetOf(line, column), end, count, code, message, fixable });
    }
    matches.addPlaces(rule, places);
  }
  return matches.list;
}
