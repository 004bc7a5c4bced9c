import { check, compare, finding } from '../fixtures/results';
import { render } from '../render';

it('has a line for each finding of a check, by path and place', async () => {
  const result = check([
    finding('TS_IGNORE', 'b.ts', 12),
    finding('TODO', 'b.ts', 2),
    finding('LONG', 'a.ts'),
  ]);
  expect(await render(result, 'unix', { pathPrefix: '../', color: true })).toBe(
    '../a.ts:1:1: Over 300 lines (debt score 8) [LONG]\n' +
      '../b.ts:2:3: Open note (debt score 1) [TODO]\n' +
      '../b.ts:12:3: Silenced type error (debt score 5) [TS_IGNORE]\n',
  );
});

it("takes the shortest way from the user's folder", async () => {
  const paths = ['libs/a/y.ts', 'libs/ab/y.ts', 'top.ts'];
  const result = check(paths.map((path) => finding('TODO', path, 1)));
  const text = await render(result, 'unix', { pathPrefix: '../../', folder: 'libs/a' });
  expect(text.match(/^[^:]+/gm)).toEqual(['y.ts', '../ab/y.ts', '../../top.ts']);
});

it('lists only what a change added', async () => {
  const [added, fixed] = [finding('TODO', 'a.ts', 1), finding('TODO', 'b.ts', 1)];
  expect(await render(compare([added], [fixed]), 'unix')).toBe('a.ts:1:3: Open note (debt score 1) [TODO]\n');
  expect(await render(compare([], [fixed]), 'unix')).toBe('');
});

it("keeps a user's text on one line", async () => {
  const result = check([finding('TODO', 'a\n.ts', 1, { message: 'one\r\ntwo\u2028' })]);
  expect(await render(result, 'unix')).toBe('a\\n.ts:1:3: Open note: one two\\u2028 (debt score 1) [TODO]\n');
});
