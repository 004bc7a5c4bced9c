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

interface Encoding {
  read(bytes: Buffer): string;
  /** Undefined if the encoding lacks one of the characters. */
  write(text: string): Buffer | undefined;
}

const UTF_8: Encoding = {
  read: (bytes) => bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'),
  write: (text) => Buffer.from(text),
};
const UTF_8_WITH_BOM: Encoding = {
  read: (bytes) => bytes.toString('utf8', 3),
  write: (text) => Buffer.from(`\ufeff${text}`),
};
const UTF_16_LE: Encoding = {
  read: (bytes) => wholeUnits(bytes).toString('utf16le'),
  write: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
};
const UTF_16_BE: Encoding = {
  read: (bytes) => Buffer.from(wholeUnits(bytes)).swap16().toString('utf16le'),
  write: (text) => UTF_16_LE.write(text)?.swap16(),
};
const WESTERN: Encoding = {
  read: (bytes) =>
    bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80)),
  write(text) {
    const latin = text.replace(/[\u0100-\uffff]/g, (char) =>
      String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)),
    );
    const bytes = Buffer.from(latin, 'latin1');
    return WESTERN.read(bytes) === text ? bytes : undefined;
  },
};

function encodingOf(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return UTF_16_LE;
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return UTF_16_BE;
  const nul = bytes.indexOf(0);
  if (nul !== -1 && nul < SNIFF_BYTES && !isCodeWithNul(bytes, nul)) return undefined;
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return UTF_8_WITH_BOM;
  return isUtf8(bytes) || isMostlyUtf8(bytes) ? UTF_8 : WESTERN;
}

const withLf = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

/** The text of a file as people save it, with LF line ends; null if it is binary. */
export function decode(bytes: Buffer): string | null {
  const text = encodingOf(bytes)?.read(bytes);
  return text === undefined ? null : withLf(text);
}

/** Also what it takes to write the file again: the text with its own line ends, and its encoding. */
export function decodeWhole(
  bytes: Buffer,
): { text: string; written: string; hasBom: boolean; encode: Encoding['write'] } | undefined {
  const encoding = encodingOf(bytes);
  const written = encoding?.read(bytes) ?? '';
  return (
    encoding && {
      text: withLf(written),
      written,
      hasBom: encoding === UTF_8_WITH_BOM,
      encode: encoding.write,
    }
  );
}
