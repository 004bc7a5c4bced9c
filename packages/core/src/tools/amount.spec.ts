import { validateConfig } from '../config/validate';
import { amountIn } from './amount';

test.each([
  ['has a complexity of 30. Maximum allowed is 10.', /complexity of (\d+)/g, 30],
  ['has a complexity of 30.', 'of ([\\d.]+)', 30],
  ['Weighs 1,204.5 kB', '/weighs (\\S+)/i', 1204.5],
  ['Weighs 1,5 kB', /Weighs (\S+)/, undefined],
  ['depth -1', /depth (\S+)/, undefined],
  ['is never used', /of (\d+)/, undefined],
  [undefined, /(\d*)/, undefined],
])('in %j, %s finds %s', (message, amount, expected) => {
  expect([amountIn(message, amount), amountIn(message, amount)]).toEqual([expected, expected]);
});

test.each([/of \d+/, 'of (?:\\d+)', 'of (\\d+'])('the amount %s is refused', (amount) => {
  const config = { toolRules: [{ id: 'A', title: 'A', debtScore: 1, tool: 'eslint', amount }] };
  expect(() => validateConfig('debt.config.ts', config)).toThrow(/amount.*a group around the number/);
});
