import { decode } from './decode';

it.each([
  ['nothing', [], ''],
  ['UTF-8', [0xc3, 0xa9], 'é'],
  ['UTF-8 with a BOM', [0xef, 0xbb, 0xbf, 0x61], 'a'],
  ['UTF-8 with a stray byte', [0xc3, 0xa9, 0x20, 0xe9], 'é \ufffd'],
  ['UTF-16LE', [0xff, 0xfe, 0xe9, 0, 0x0d, 0, 0x0a, 0], 'é\n'],
  ['UTF-16BE that is cut short', [0xfe, 0xff, 0, 0xe9, 0], 'é'],
  ['Windows-1252', [0x93, 0xe9, 0x80, 0x94], '“é€”'],
  ['CRLF and CR', [0x61, 0x0d, 0x0a, 0x62, 0x0d], 'a\nb\n'],
  ['a binary file', [0x89, 0x50, 0, 0x47], null],
])('decodes %s', (_, bytes, text) => expect(decode(Buffer.from(bytes))).toBe(text));
