import { dayOfZero, secondsOf, share, signed } from './format';

test('a share is 0% or 100% only when it is exactly that', () => {
  expect([0, 1, 500, 999, 1000].map((part) => share(part, 1000))).toEqual([
    '0%',
    '<1%',
    '50%',
    '>99%',
    '100%',
  ]);
  expect(share(0, 0)).toBe('0%');
});

test('a change that rounds to nothing has no sign', () => {
  expect([1200, -0.5, -0.001].map(signed)).toEqual(['+1,200', '−0.5', '0']);
});

test('gives no day of zero that nobody will see', () => {
  const days = ['2031-02-03', '9999-12-31', null].map((zero) => dayOfZero(zero, secondsOf('2030-01-01')));
  expect(days).toEqual(['Feb 3, 2031', 'Over 100 years', 'Not falling']);
});
