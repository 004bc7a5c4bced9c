import type { SourceFile } from '../match/helper-types';
import { type Lines, byOffset } from '../match/lines';
import type { Match } from '../match/matches';
import { type Part, refuse } from './draft';
import { shown } from './meaning';
import { blockAt, commentsIn } from './nodes';
import type { Rewrite } from './rewrite';
import { spanOfMatch } from './trial';

const squeezed = (text: string): string => text.replace(/[\s*/]/g, '');

/** The edit that a tool offers for its finding. What it means is the tool's matter, but it may lose no comment. */
export function offeredRewrite(file: SourceFile, lines: Lines, match: Match): Rewrite {
  if (!match.edits) refuse('Its tool offers no fix for it.');
  const edits = match.edits.toSorted(byOffset);
  const [first, last] = [edits[0], edits.at(-1)];
  if (!first || !last)
    refuse('Its fix changes only line ends, which nx-debt keeps. Run the tool itself for that.');
  const written = squeezed(edits.map(({ text }) => text).join(''));
  const place = spanOfMatch(lines, match)?.offset ?? -1;
  const parts: Part[] = [];
  let read = first.offset;
  for (const edit of edits) {
    if (edit.offset < read) refuse('The edits that its tool offers overlap.');
    const block = blockAt(file, edit);
    for (const { offset, end } of block ? commentsIn(block, edit) : []) {
      const comment = file.content.slice(offset, end);
      const isAboutIt = offset <= place && place < end;
      if (!isAboutIt && !written.includes(squeezed(comment)))
        refuse(`The fix would lose the comment ${shown(comment)}.`);
    }
    parts.push({ offset: read, end: edit.offset }, edit.text);
    read = edit.end;
  }
  return { offset: first.offset, end: last.end, parts, keepsImports: true };
}
