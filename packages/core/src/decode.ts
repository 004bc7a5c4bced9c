import { isUtf8 } from 'node:buffer';
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

/** As far as git looks for a NUL to call a file binary. */
const SNIFF_LENGTH = 8000;
const PADDING = '\0'.repeat(32);

/**
 * Source code can hold a NUL in a string, a regular expression or a comment, so a quote, a slash or a `#` comes
 * before it. A binary file is rarely valid UTF-8, and one that is, such as an archive, is padded with NULs.
 */
function isBinary(text: string): boolean {
  const start = text.slice(0, SNIFF_LENGTH);
  if (!start.includes('\0')) return false;
  const [before = '', ...afterNuls] = start.split('\0');
  const isPadded = start.includes(PADDING) || afterNuls.length >= start.length / 4;
  return isPadded || text.includes('\ufffd') || !/['"`/#]/.test(before);
}

export const withLf = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

/** A file's text with its own line ends: UTF-8, or UTF-16 by its BOM. Null if it is binary. */
export function decodeAsWritten(bytes: Buffer): string | null {
  const text = legacyHookDecode(bytes);
  return isBinary(text) ? null : text;
}

/** The text that rules see, with LF line ends; null if the file is binary. */
export function decode(bytes: Buffer): string | null {
  const text = decodeAsWritten(bytes);
  return text && withLf(text);
}

/** Whether a file is read as UTF-8 and is none, such as one in Windows-1252. */
export const isMisread = (bytes: Buffer): boolean =>
  (getBOMEncoding(bytes) ?? 'utf-8') === 'utf-8' && !isUtf8(bytes);

/** A text with the encoding and the BOM of a file. */
export function encodeLike(file: Buffer, text: string): Buffer {
  const encoding = getBOMEncoding(file);
  if (!encoding) return Buffer.from(text);
  const bytes = Buffer.from(`\ufeff${text}`, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
