import { isAscii, isUtf8 } from 'node:buffer';

/** As far as git looks for a NUL to call a file binary. */
const SNIFF_BYTES = 8000;
const PADDING = Buffer.alloc(32);

// Node 20 decodes "windows-1252" as Latin-1, which differs in 0x80 to 0x9F.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** Windows-1252 text hardly ever forms valid sequences, so this is UTF-8 with a stray byte. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const others = bytes.toString('utf8').replace(/[^\u0080-\uffff]+/g, '');
  const valid = others.replaceAll('\ufffd', '').length;
  return valid >= others.length - valid;
}

/**
 * Source code can hold a NUL in a string, a regular expression or a comment, so a quote, a slash or a `#` comes
 * before it. A binary file is rarely valid UTF-8, and one that is, such as an archive, is padded with NULs.
 */
function isCodeWithNul(bytes: Buffer, firstNul: number): boolean {
  if (!isUtf8(bytes) || !/['"`/#]/.test(bytes.toString('latin1', 0, firstNul))) return false;
  const start = bytes.subarray(0, SNIFF_BYTES);
  return !start.includes(PADDING) && start.filter((byte) => byte === 0).length < start.length / 4;
}

const wholeUnits = (utf16: Buffer): Buffer => utf16.subarray(2, utf16.length - (utf16.length % 2));

function decodeBytes(bytes: Buffer): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return wholeUnits(bytes).toString('utf16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff)
    return Buffer.from(wholeUnits(bytes)).swap16().toString('utf16le');
  const nul = bytes.indexOf(0);
  if (nul !== -1 && nul < SNIFF_BYTES && !isCodeWithNul(bytes, nul)) return null;
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.toString('utf8', 3);
  if (isUtf8(bytes) || isMostlyUtf8(bytes)) return bytes.toString('utf8');
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** The text of a file as people save it, with LF line ends; null if it is binary. */
export function decode(bytes: Buffer): string | null {
  const text = decodeBytes(bytes);
  return text?.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
