import type { TextEdit } from '../match/matches';
import type { OfferedEdit } from './tool';

export interface EditedFile {
  /** Decoded, with LF line ends. */
  content: string;
  /** Decoded, with its own line ends, in which a tool counts its offsets. */
  written?: string;
  hasBom?: boolean;
}

const withLf = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Gives the edits of a tool's fix as offsets in `content`; undefined if they change nothing there, or lie outside it. */
export function editReader(
  { content, written = content, hasBom }: EditedFile,
  offsetOf: (line: number, column: number) => number,
): (edits: OfferedEdit[]) => TextEdit[] | undefined {
  let bytes: Buffer | undefined;
  const fromChars = (at: number): number =>
    at < 0 || at > written.length ? NaN : written === content ? at : withLf(written.slice(0, at)).length;
  const fromBytes = (at: number): number => {
    bytes ??= Buffer.from(hasBom ? `\ufeff${written}` : written);
    return at > bytes.length
      ? NaN
      : fromChars(bytes.toString('utf8', 0, at).length - Number(hasBom === true));
  };
  const place = (it: OfferedEdit['from']): number =>
    'line' in it ? offsetOf(it.line, it.column) : 'byte' in it ? fromBytes(it.byte) : fromChars(it.char);
  return (offered) => {
    const edits = offered.map(({ from, to, text }) => ({
      offset: place(from),
      end: place(to),
      text: withLf(text),
    }));
    const changes = edits.some(({ offset, end, text }) => content.slice(offset, end) !== text);
    return changes && edits.every(({ offset, end }) => offset <= end) ? edits : undefined;
  };
}
