import fc from 'fast-check';
import { changedLines, lineFollower } from './changed-lines';

it('gives the changes that turn any lines into any others', () => {
  const lines = fc.array(fc.constantFrom('a()', ' a();', 'b()', 'c()', 'if (d) {', '}', '// e', ''));
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const result = [...before];
      for (const { from, to, newFrom, newTo } of changedLines(before, after).reverse())
        result.splice(from, to - from, ...after.slice(newFrom, newTo));
      expect(result).toEqual(after);
    }),
  );
});

it('leaves out the lines that stay, and takes in those that were only reformatted', () => {
  expect(changedLines(['if (a) {', 'var b', 'c()', 'd()'], ['if (a) {', 'let b', 'c()', 'd();'])).toEqual([
    { from: 1, to: 2, newFrom: 1, newTo: 2 },
    { from: 3, to: 4, newFrom: 3, newTo: 4 },
  ]);
});

it('follows a match to its new line, also if that was edited', () => {
  const follow = lineFollower('gone()\r\nkept()\r\nvar b\r\n', 'kept()\r\nlet b\r\n');
  expect([{ line: 2, endLine: 3 }, { line: 3 }, {}].map(follow)).toEqual([
    { line: 1, endLine: 2 },
    { line: 2 },
    {},
  ]);
});
