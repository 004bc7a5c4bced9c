import { toSteps } from '../data/steps';
import { changeOver, changesByRevision, largestChanges, trackingStarts, highestFirst } from './series';

const rules = { OLD: [10, 12, 12, 5], LATE: [null, null, 50, 49] };
const starts = { OLD: [], LATE: [[2, 50]] };
const history = {
  splits: {
    rule: Object.entries(rules).map(([name, values]) => ({
      name,
      steps: toSteps(values),
      starts: starts[name],
    })),
  },
};

test('finds where tracking starts', () => {
  expect(trackingStarts(history)).toEqual([{ index: 2, rules: ['LATE'] }]);
  expect(trackingStarts(history, 'OLD')).toEqual([]);
});

test('blames no revision for the start of tracking', () => {
  expect(changesByRevision(history)).toEqual([0, 2, 0, -8]);
  expect(changesByRevision(history, { name: 'LATE', values: rules.LATE, starts: starts.LATE })).toEqual([
    0, 0, 0, -1,
  ]);
});

test('a project that comes or goes takes its debt along, and keeps its own work beside a rule that starts', () => {
  const project = { name: 'shop', values: [null, 3, 52, null], starts: [[2, 50]] };
  expect(changesByRevision(history, project)).toEqual([0, 3, -1, -52]);
});

test('ranks and sums only the changes after the first revision in view', () => {
  const changes = [0, 9, 1, -4, 3, -6];
  expect(largestChanges(changes, [1, 4], 1, 5)).toEqual([
    { index: 4, change: 3 },
    { index: 2, change: 1 },
  ]);
  expect(largestChanges(changes, [0, 5], -1, 1)).toEqual([{ index: 5, change: -6 }]);
  expect(changeOver(changes, [1, 3])).toBe(-3);
  expect(changeOver([0, 0.1, 0.2, -0.3], [0, 3])).toBe(0);
});

it('ranks lines by their peak, and one that has ended last', () => {
  const lines = Object.entries({ gone: [9, null], low: [1, 2], high: [5, 0] }).map(([name, values]) => ({
    name,
    values,
  }));
  expect(highestFirst(lines).map(({ name }) => name)).toEqual(['high', 'low', 'gone']);
});
