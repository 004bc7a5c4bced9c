import { followEdits } from './follow-edits';

const follow = (places, edited: string) => followEdits(places, 'a\nb\nc\nd', edited);

it.each([
  ['lines above', 'x\ny\na\nb\nc\nd', { line: 4, endLine: 5 }],
  ['a line less above', 'b\nc\nd', { line: 1, endLine: 2 }],
  ['a line inside', 'a\nb\nx\nc\nd', { line: 2, endLine: 4 }],
  ['other line ends', 'a\r\nb\r\nc\r\nd', { line: 2, endLine: 3 }],
  ['an edit of its last line', 'a\nb\nx\nd', { line: 2, endLine: undefined }],
])('moves both ends of a finding after %s', (_, edited, place) => {
  expect(follow([{ line: 2, endLine: 3 }], edited)).toEqual([place]);
});

it('drops a finding whose first line was edited, and keeps one without a place', () => {
  expect(follow([{ line: 2 }, { rule: 'FILE' }], 'a\nx\nc\nd')).toEqual([{ rule: 'FILE' }]);
});
