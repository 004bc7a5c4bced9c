import { changedFiles, sumOfFiles } from './change-files';
import { changeRows, fails, filterChanges } from './filter-changes';

const rules = [
  { id: 'ANY', title: 'Untyped', severity: 'warning', tags: [] },
  { id: 'NOTE', title: 'Note', severity: 'info', tags: [] },
];
const file = (path, before, after, rest = {}) => ({ path, project: 'ui', before, after, ...rest });
const finding = (path, rule, score, project = 'ui') => ({ path, rule, score, project, count: 1 });
const moved = { previousPath: 'old.ts', previousProject: 'shop', previousOwners: ['@sales'] };
const change = {
  files: [file('a.ts', 3, 4), file('clean.ts', 0, 0), file('from.ts', 3, 0), file('new.ts', 18, 13, moved)],
  lists: {
    added: [finding('a.ts', 'ANY', 4)],
    fixed: [finding('a.ts', 'ANY', 2), finding('a.ts', 'NOTE', 1), finding('old.ts', 'ANY', 5, 'shop')],
  },
};
const gate = { failures: [{ kind: 'increase', projects: ['ui'], rules: ['ANY'] }] };
const all = changeRows({ rules, gate }, change);

test.each([
  [{}, ['a.ts', 'from.ts', 'new.ts'], -7, 8],
  [{ q: 'from' }, ['from.ts'], -3, 0],
  [{ q: 'note' }, ['a.ts'], -1, 1],
  [{ project: 'shop' }, ['new.ts'], -18, 5],
  [{ owner: '@sales', q: 'new' }, ['new.ts'], -18, 5],
  [{ project: 'ui' }, ['a.ts', 'from.ts', 'new.ts'], 11, 3],
  [{ reason: '1' }, ['a.ts'], 2, 2],
])('%j leaves %j, with a change of %d and %d fixed', (route, paths, delta, fixed) => {
  const files = changedFiles(change, filterChanges(all, route), route);
  expect(files.map(({ path }) => path)).toEqual(paths);
  expect([sumOfFiles(files).delta, files.reduce((sum, it) => sum + it.fixed, 0)]).toEqual([delta, fixed]);
});

test('a fix that a reason counts does not fail the gate', () => {
  expect(all.filter(fails).map(({ list }) => list)).toEqual(['added']);
});
