import { filesByChange } from './compare';
import { steps, totalTrend, trendsOf } from './walk';

test("a compare's lists leave out the files without debt on both sides", () => {
  const file = (path, before, after) => ({ path, before, after });
  const groups = filesByChange({ files: [file('clean', 0, 0), file('kept', 2, 2), file('paid', 1, 0)] });
  expect(groups).toMatchObject({ less: [{ path: 'paid' }], same: [{ path: 'kept' }], more: [] });
});

test("the start of a rule's tracking is no change, in the total or in a project", () => {
  const revision = (score, started) => ({ score, started, rules: [{}], projects: [{ name: 'ui', score }] });
  const started = { rules: [{ name: 'LATE', score: 6 }], projects: [{ name: 'ui', score: 6 }] };
  const walk = { rules: [{}], revisions: [revision(10), revision(15, started)] };
  const changes = [totalTrend(walk), trendsOf(walk, 'projects')[0], steps(walk)[1]];
  expect(changes.map(({ change }) => change)).toEqual([-1, -1, -1]);
});
