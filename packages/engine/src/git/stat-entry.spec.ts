import { loadHasher } from '@nx-debt/core';
import { toDiskStat } from './stat-entry';

const NOW = 1_800_000_000_500;

beforeAll(async () => {
  await loadHasher();
  jest.spyOn(Date, 'now').mockReturnValue(NOW);
});

it.each([
  ['was just written', 10, false],
  ['is from the future', -5010, false],
  ['is a second old on a file system that counts whole seconds', 1500, false],
  ['is older than a tick of the clock', 110, true],
  ['is older than two whole seconds', 2500, true],
])('a file that %s (%i ms) has a stamp: %s', (_, ageMs, hasStamp) => {
  const { stamp } = toDiskStat({ size: 1, ino: 1, mtimeMs: 1, ctimeMs: NOW - ageMs });
  expect(stamp !== undefined).toBe(hasStamp);
});
