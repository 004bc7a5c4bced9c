import { percentDone } from './percent-done';

test.each([
  [0, 0, null],
  [3, 0, 0],
  [1, 2, 66.6],
  [1, 99_999, 99.9],
  [0, 4, 100],
])('%d left and %d migrated is %p percent', (debt, adopted, percent) => {
  expect(percentDone({ debt, adopted })).toBe(percent);
});
