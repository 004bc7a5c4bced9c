import { editReader } from './offered-edits';

const lf = (text: string): string => text.replace(/\r\n?/g, '\n');

const read = (written: string, from: number, to: number, text: string) =>
  editReader(
    { written, content: lf(written) },
    () => NaN,
  )([{ from: { char: from }, to: { char: to }, text }]);

test('an edit at any place gives the lines that it gives in the file as written', () => {
  const written = 'a\r\nb\n\r\nc\r\n';
  const content = lf(written);
  for (let from = 0; from <= written.length; from++)
    for (let to = from; to <= written.length; to++)
      for (const text of ['', 'x', '\r', '\n', 'x\r', '\nx', '\r\n']) {
        const [edit] = read(written, from, to, text) ?? [];
        const made = edit ? content.slice(0, edit.offset) + edit.text + content.slice(edit.end) : content;
        expect({ from, to, text, made }).toEqual({
          from,
          to,
          text,
          made: lf(written.slice(0, from) + text + written.slice(to)),
        });
      }
});

test('a fix of line ends alone has no edits, and one that changes nothing is no fix', () => {
  expect([read('a\r\n', 1, 2, ''), read('a\n', 1, 1, '\r'), read('a\n', 0, 1, 'a')]).toEqual([
    [],
    [],
    undefined,
  ]);
});
