import { decodeAsWritten, encodeLike, withLf } from '../decode';
import type { Draft } from './draft';
import { type FixRequest, type FixedText, fixText } from './fix-text';

export interface FixedFile extends Omit<FixedText, 'draft'> {
  /** Undefined if nothing changed. */
  bytes?: Buffer;
}

/** The draft with the line end that each old line had. A new one ends as most of the old ones do. */
function withLineEnds(written: string, text: string, draft: Draft): string {
  if (written === text) return draft.text;
  const endings = written.match(/\r\n?|\n/g) ?? [];
  const byOffset = new Map(Array.from(text.matchAll(/\n/g), ({ index }, line) => [index, endings[line]]));
  const usual = ['\n', '\r\n', '\r']
    .map((ending) => ({ ending, count: endings.filter((it) => it === ending).length }))
    .reduce((a, b) => (b.count > a.count ? b : a)).ending;
  return draft.text.replace(/\n/g, (_, at: number) => byOffset.get(draft.origins[at] ?? -1) ?? usual);
}

/** Fixes findings in a file's content. All that no fix touches keeps its bytes. */
export async function fixFile(bytes: Buffer, request: Omit<FixRequest, 'text'>): Promise<FixedFile> {
  const written = decodeAsWritten(bytes);
  if (written === null) return { fixed: [], left: [] };
  const text = withLf(written);
  const { draft, fixed, left } = await fixText({ ...request, text });
  if (!draft) return { fixed, left };
  if (encodeLike(bytes, written).equals(bytes))
    return { bytes: encodeLike(bytes, withLineEnds(written, text, draft)), fixed, left };
  const reason = 'The file is not valid UTF-8, and writing it would change other bytes. Save it as UTF-8.';
  return {
    fixed: [],
    left: [...fixed.map((was) => ({ was, is: was, reason })), ...left.map((it) => ({ ...it, is: it.was }))],
  };
}
