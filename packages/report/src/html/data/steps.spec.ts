import fc from 'fast-check';
import { fromSteps, toSteps } from './steps';

test('stores a run once, and keeps a gap apart from zero', () => {
  expect(toSteps([null, null, 0, 5, 5, 5])).toEqual([null, 2, 0, 1, 5, 3]);
});

test('gives back any values', () => {
  const values = fc.array(fc.constantFrom(null, 0, 1, 2.5));
  fc.assert(
    fc.property(values, (given) => expect(fromSteps(toSteps(given))).toEqual(given)),
    { seed: 1 },
  );
});
