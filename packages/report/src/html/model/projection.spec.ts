import { secondsOf } from './format';
import { project } from './projection';

const times = ['2030-01-01', '2030-01-11'].map(secondsOf);

test('draws each pace down to its day of zero, past the deadline', () => {
  expect(project(times, 100, ['2030-01-31', '2030-01-21'], '2030-01-16')).toEqual({
    future: ['2030-01-16', '2030-01-21', '2030-01-31'].map(secondsOf),
    lines: [
      [null, 100, 75, 50, 0],
      [null, 100, 50, 0, null],
    ],
  });
});

test('stops after three lengths of the history', () => {
  expect(project(times, 100, ['2030-04-21'], '2040-01-01')).toEqual({
    future: [secondsOf('2030-02-10')],
    lines: [[null, 100, 70]],
  });
});

test("never runs backwards when zero is on the newest revision's day", () => {
  expect(project(times, 1, ['2030-01-11'])).toEqual({ future: [times[1] + 1], lines: [[null, 1, 0]] });
});
