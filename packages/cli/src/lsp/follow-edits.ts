import type { Finding } from '@nx-debt/core';
import { diffArrays } from 'diff';

/** Beyond this many changed lines, little is left to follow, and the diff grows slow. */
const MAX_EDITED_LINES = 300;

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** Moves findings from the lines of a saved text to those of its edited version. One whose first line was edited is left out. */
export function followEdits<T extends Finding>(findings: T[], saved: string, edited: string): T[] {
  if (findings.length === 0 || saved === edited) return findings;
  const parts = diffArrays(linesOf(saved), linesOf(edited), { maxEditLength: MAX_EDITED_LINES }) ?? [];
  const movedTo = new Map<number | undefined, number>();
  let [from, to] = [1, 1];
  for (const { added, removed, count } of parts) {
    if (!added && !removed) for (let index = 0; index < count; index++) movedTo.set(from + index, to + index);
    if (!added) from += count;
    if (!removed) to += count;
  }
  return findings.flatMap((finding) => {
    if (finding.line === undefined) return finding;
    const [line, endLine] = [movedTo.get(finding.line), movedTo.get(finding.endLine)];
    return line === undefined ? [] : { ...finding, line, endLine };
  });
}
