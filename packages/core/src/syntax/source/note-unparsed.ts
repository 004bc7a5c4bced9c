import type { SourceFile, Span } from '../../match/helper-types';
import type { Block } from './block';
import { isScript } from './blocks';
import { faultsIn, spanOf } from './parse';
import { remember } from './remember';
import type { TextTest } from './text-tests';
import { readingOf } from './trees';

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

const isUnbalanced = (text: string): boolean =>
  ['()', '[]', '{}'].some(([open = '', close = '']) => text.split(open).length !== text.split(close).length);

/** The parser makes up a missing bracket and shows no error. Finding that takes a slow walk, so a count comes first. */
const brokenLinesOf = remember((block: Block): Span[] => {
  const { tree, unparsed } = readingOf(block);
  const faults = isScript(block) && unparsed.length === 0 && isUnbalanced(block.text) ? faultsIn(tree) : [];
  const missing = faults.filter((node) => /^[)\]}]$/.test(String(node.kind())));
  return wholeLines(block.text, [...unparsed, ...missing.map((node) => spanOf(node, 0))]);
});

/**
 * Tells the user if a syntax error may have spoilt text that the rule looks for, beyond what it `found`, in order.
 * In a stylesheet or markup an error spoils its lines. In a script, one stray quote or brace can spoil all of it.
 */
export function noteUnparsed(file: SourceFile, block: Block, found: Span[], mayMatch: TextTest): void {
  const { start, text } = block;
  const broken = brokenLinesOf(block);
  let next = 0;
  for (const lines of isScript(block) ? broken.slice(0, 1) : broken) {
    const spoilt = isScript(block) ? { offset: 0, end: text.length } : lines;
    let rest = '';
    let from = spoilt.offset;
    for (let hit = found[next]; hit && hit.offset - start < spoilt.end; hit = found[++next]) {
      if (hit.offset - start < from) continue;
      rest += `${text.slice(from, hit.offset - start)} `;
      from = hit.end - start;
    }
    if (mayMatch(rest + text.slice(from, spoilt.end))) return file.noteUnparsed?.(start + lines.offset);
  }
}
