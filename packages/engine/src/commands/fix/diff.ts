import { isUtf8 } from 'node:buffer';
import { changedLines, decode } from '@nx-debt/core';
import { FILE_HEADERS_ONLY, type StructuredPatchHunk, formatPatch } from 'diff';

const CONTEXT = 3;
/** A CI runner obeys such a line, also after the space that marks it as context. Removed and added again, it is text. */
const COMMAND = /^\s*::/;

/** UTF-8 keeps its line ends and its BOM, so that `git apply` takes the diff. */
const linesOf = (bytes: Buffer): string[] =>
  (isUtf8(bytes) ? bytes.toString() : (decode(bytes) ?? '')).match(/[^\n]*\n|[^\n]+/g) ?? [];

export function diffOf(path: string, before: Buffer, after: Buffer): string {
  const oldLines = linesOf(before);
  const newLines = linesOf(after);
  const hunks: StructuredPatchHunk[] = [];
  const add = (sign: string, lines: string[]): void => {
    const hunk = hunks.at(-1) as StructuredPatchHunk;
    if (sign !== '+') hunk.oldLines += lines.length;
    if (sign !== '-') hunk.newLines += lines.length;
    for (const line of lines)
      hunk.lines.push(
        sign + (line.endsWith('\n') ? line.slice(0, -1) : `${line}\n\\ No newline at end of file`),
      );
  };
  const addContext = (from: number, to: number): void => {
    for (const line of oldLines.slice(from, to))
      for (const sign of COMMAND.test(line) ? '-+' : ' ') add(sign, [line]);
  };
  const changes = changedLines(oldLines, newLines);
  /** The old lines before this index are in a hunk, or left out. */
  let shown = -1;
  for (const [index, { from, to, newFrom, newTo }] of changes.entries()) {
    const start = Math.max(0, shown, from - CONTEXT);
    if (start > shown)
      hunks.push({
        oldStart: start + 1,
        newStart: start + newFrom - from + 1,
        oldLines: 0,
        newLines: 0,
        lines: [],
      });
    shown = to + CONTEXT;
    // Git takes a hunk that ends in no context for the end of the file.
    while (COMMAND.test(oldLines[shown - 1] ?? '')) shown++;
    shown = Math.min(shown, changes[index + 1]?.from ?? Infinity);
    addContext(start, from);
    add('-', oldLines.slice(from, to));
    add('+', newLines.slice(newFrom, newTo));
    addContext(to, shown);
  }
  const names = {
    oldFileName: `a/${path}`,
    newFileName: `b/${path}`,
    oldHeader: undefined,
    newHeader: undefined,
  };
  return hunks.length > 0 ? formatPatch({ ...names, hunks }, FILE_HEADERS_ONLY) : '';
}
