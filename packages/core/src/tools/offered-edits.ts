import { withLf } from '../decode';
import type { TextEdit } from '../match/matches';
import type { OfferedEdit } from './tool';

export interface EditedFile {
  /** Decoded, with LF line ends. */
  content: string;
  /** Decoded, with its own line ends, in which a tool counts its offsets. */
  written?: string;
  hasBom?: boolean;
}

/**
 * Gives the edits of a tool's fix as offsets in `content`. There are none if they change only line ends, and the
 * result is undefined if they change nothing, or lie outside the file.
 */
export function editReader(
  { content, written = content, hasBom }: EditedFile,
  offsetOf: (line: number, column: number) => number,
): (edits: OfferedEdit[]) => TextEdit[] | undefined {
  let bytes: Buffer | undefined;
  const charAt = (it: { char: number } | { byte: number }): number => {
    if ('char' in it) return it.char;
    bytes ??= Buffer.from(hasBom ? `\ufeff${written}` : written);
    return it.byte > bytes.length ? NaN : bytes.toString('utf8', 0, it.byte).length - Number(hasBom === true);
  };
  const fromChars = (at: number): number =>
    at >= 0 && at <= written.length ? (written === content ? at : withLf(written.slice(0, at)).length) : NaN;
  const place = (it: OfferedEdit['from']): number =>
    'line' in it ? offsetOf(it.line, it.column) : fromChars(charAt(it));

  const read = ({ from, to, text }: OfferedEdit): TextEdit & { was: string } => {
    if ('line' in from || 'line' in to) {
      const [offset, end] = [place(from), place(to)];
      return { offset, end, text: withLf(text), was: content.slice(offset, end) };
    }
    // Prettier adds or deletes the CR of a CRLF alone. `content` has one character for both, so the edit takes in both.
    const start = charAt(from);
    const stop = charAt(to);
    const lead = written[start - 1] === '\r' ? '\r' : '';
    const trail =
      written[stop] === '\n' && (written[stop - 1] === '\r' || (lead + text).endsWith('\r')) ? '\n' : '';
    return {
      offset: fromChars(start - lead.length),
      end: fromChars(stop + trail.length),
      text: withLf(lead + text + trail),
      was: written.slice(start, stop),
    };
  };
  return (offered) => {
    const edits = offered.map(read);
    if (!edits.every(({ offset, end }) => offset <= end)) return undefined;
    if (edits.some(({ offset, end, text }) => content.slice(offset, end) !== text))
      return edits.map(({ offset, end, text }) => ({ offset, end, text }));
    return edits.some(({ was }, index) => was !== offered[index]?.text) ? [] : undefined;
  };
}
