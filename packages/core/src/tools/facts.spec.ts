import { knip } from './knip';

const before = { entry: ['a.js'], ignore: ['old/**'], workspaces: { a: { entry: 'a.js' } } };

it.each([
  [{ entry: ['a.js', 'worker.js'] }, true],
  [{ workspaces: { a: { entry: 'a.js' }, b: { entry: ['b.js'] } } }, true],
  [{ ignore: ['old/**', 'worker.js'] }, false],
  [{ workspaces: { a: { entry: 'a.js', project: ['a.js'] } } }, false],
])("tells whether %j only names entry files in Knip's config", (edit, isFact) => {
  const [base, head] = [before, { ...before, ...edit }].map((it) =>
    knip.facts.rest(JSON.stringify(it, null, 2)),
  );
  expect(base === head).toBe(isFact);
});
