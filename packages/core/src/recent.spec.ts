import { recent } from './recent';

test('makes a value once, until newer ones push it out', () => {
  const made = [];
  const store = recent(2);
  for (const key of 'abacba') store(key, () => void made.push(key));
  expect(made.join('')).toBe('abca');
});
