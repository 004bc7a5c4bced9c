import type { SourceFile, Span } from '../../match/helper-types';
import type { Block } from './blocks';
import type { TextTest } from './text-tests';

/** The lines of each span, with those that touch joined. */
function wholeLines(text: string, spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const { offset, end } of [...spans].sort((a, b) => a.offset - b.offset)) {
    let last = joined.at(-1);
    if (!last || offset > last.end)
      joined.push((last = { offset: text.lastIndexOf('\n', offset - 1) + 1, end: -1 }));
    if (end <= last.end) continue;
    const lineEnd = text.indexOf('\n', end);
    last.end = lineEnd === -1 ? text.length : lineEnd;
  }
  return joined;
}

/**
 * Tells the user if the lines of an unparsed part hold text that the rule looks for, beyond what it `found` there.
 * `unparsed` has offsets in the block, and `found` in the file, in order.
 */
export function noteUnparsed(
  file: SourceFile,
  block: Pick<Block, 'start' | 'text'>,
  unparsed: Span[],
  found: Span[],
  mayMatch: TextTest,
): void {
  const { start, text } = block;
  let next = 0;
  for (const lines of wholeLines(text, unparsed)) {
    let rest = '';
    let from = lines.offset;
    for (let hit = found[next]; hit && hit.offset - start < lines.end; hit = found[++next]) {
      if (hit.offset - start < from) continue;
      rest += `${text.slice(from, hit.offset - start)} `;
      from = hit.end - start;
    }
    if (mayMatch(rest + text.slice(from, lines.end))) return file.noteUnparsed?.(start + lines.offset);
  }
}
