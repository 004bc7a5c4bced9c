import { decode } from './decode';

it.each([
  ['nothing', [], ''],
  ['UTF-8', [0xc3, 0xa9], 'é'],
  ['UTF-8 with a BOM', [0xef, 0xbb, 0xbf, 0x61], 'a'],
  ['UTF-8 with a stray byte', [0xc3, 0xa9, 0x20, 0xe9], 'é \ufffd'],
  ['UTF-16LE', [0xff, 0xfe, 0xe9, 0, 0x0d, 0, 0x0a, 0], 'é\n'],
  ['UTF-16BE that is cut short', [0xfe, 0xff, 0, 0xe9, 0], 'é\ufffd'],
  ['Windows-1252 as UTF-8', [0x61, 0xe9, 0x20, 0x80], 'a\ufffd \ufffd'],
  ['CRLF and CR', [0x61, 0x0d, 0x0a, 0x62, 0x0d], 'a\nb\n'],
  ['a binary file', [0x89, 0x50, 0, 0x47], null],
])('decodes %s', (_, bytes, text) => expect(decode(Buffer.from(bytes))).toBe(text));

it.each(['join("\0")', 'const é = `\n\0\0`;', 'split(/\0/)', '# \0\n1'])('reads %j as code', (text) =>
  expect(decode(Buffer.from(text))).toBe(text),
);

it.each([
  ['a NUL outside any string', Buffer.from('MAGIC\0"name"')],
  ['bytes that are no UTF-8', Buffer.from('"name"\0\xff\xd8', 'latin1')],
  ['an archive', Buffer.from('src/a.js'.padEnd(512, '\0') + 'run();'.repeat(2000))],
  ['a table of small numbers', Buffer.from('/\0a\0b\0c\0')],
])('takes %s for binary', (_, bytes) => expect(decode(bytes)).toBeNull());
