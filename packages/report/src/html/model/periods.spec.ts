import { secondsOf } from './format';
import { whenReached } from './periods';

test.each([
  ['month', '2024-02', 9, '2024-02-06', 'on Feb 6, 2024'],
  ['month', '2024-02', 9, '2024-02-28', 'in February 2024'],
  ['month', '2024-02', 1, '2024-02-28', 'on Feb 28, 2024'],
  ['week', '2024-02-26', 9, '2024-02-28', 'in the week of Feb 26, 2024'],
  ['tag', 'v2', 9, '2024-02-28', 'by Feb 28, 2024'],
  ['commit', '', 0, '2024-02-28', 'on Feb 28, 2024'],
])('by %s, at "%s" with %d commits, %s is "%s"', (by, name, commits, date, expected) => {
  const history = { by, names: [name], commitCounts: [commits], times: [secondsOf('2024-02-28T12:00:00Z')] };
  expect(whenReached(history, date)).toBe(expected);
});
