import { pan, rangeOf, routeOf, timelineOf, zoom } from './timeline';

test('keeps the order of history when one date is wrong', () => {
  expect(timelineOf([10, 20, 9000, 40, 50, 60])).toEqual({
    byDate: true,
    positions: [10, 20, 39.999, 40, 50, 60],
  });
});

test('spaces revisions evenly when they share a date', () => {
  expect(timelineOf([7, 7, 7])).toEqual({ byDate: false, positions: [0, 1, 2] });
});

test('reads back the range that it wrote', () => {
  expect(rangeOf(routeOf([2, 5], 10), 10)).toEqual([2, 5]);
  expect(routeOf([0, 9], 10)).toEqual({ from: '', to: '' });
});

test.each([{ from: 'x' }, { from: '8', to: '3' }, { from: '1.5' }, { from: '-4', to: '99' }, { from: '50' }])(
  'shows everything for %j',
  (route) => expect(rangeOf(route, 10)).toEqual([0, 9]),
);

test('zooms and pans within the history', () => {
  expect(zoom([0, 100], 0.5, 100, 101)).toEqual([50, 100]);
  expect(zoom([80, 100], 2, 80, 101)).toEqual([60, 100]);
  expect(zoom([4, 5], 0.5, 5, 101)).toEqual([4, 5]);
  expect(pan([10, 50], -1, 101)).toEqual([0, 40]);
  expect(pan([10, 50], 1, 101)).toEqual([30, 70]);
});
