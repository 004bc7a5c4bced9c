import { RULE_MEMORY_BYTES } from '@nx-debt/core';
import { SLOT, createProgress, die } from './progress';
import { watch } from './watchdog';

jest.mock('./progress', () => ({ ...jest.requireActual('./progress'), die: jest.fn() }));

let threads;
let memory;
const poll = (limits) => {
  memory = limits * RULE_MEMORY_BYTES;
  jest.advanceTimersByTime(50);
};
const blamed = () => die.mock.calls.map(([, ...suspects]) => suspects.map((it) => threads.indexOf(it)))[0];

beforeEach(() => {
  jest.useFakeTimers();
  die.mockClear();
  jest.spyOn(process.memoryUsage, 'rss').mockImplementation(() => memory);
  threads = [createProgress(), createProgress()];
  for (const progress of threads) [progress[SLOT.step], progress[SLOT.timeoutMs]] = [1, 10_000];
  watch(threads, process.ppid);
  poll(0);
});

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

it('blames the memory on the rule that lasts, not on one that has just begun', () => {
  threads[0][SLOT.step]++;
  poll(1.1);
  expect(blamed()).toEqual([1]);
});

it('lets rules that last side by side add up their limits, and then names them all', () => {
  poll(1.9);
  expect(blamed()).toBeUndefined();
  poll(2.1);
  expect(blamed()).toEqual([0, 1]);
});

it('does not blame a rule for what another has left behind', () => {
  poll(1.9);
  threads[0][SLOT.step] = 0;
  poll(1.9);
  expect(blamed()).toBeUndefined();
});
