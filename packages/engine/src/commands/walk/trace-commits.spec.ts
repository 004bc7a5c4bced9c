import { traceCommits } from './trace-commits';

it('examines a period whose projects moved, though its total did not, before a quieter one', async () => {
  const revision = (hash, shop, ui) => ({
    hash,
    score: shop + ui,
    rules: [{ id: 'TODO', score: shop + ui }],
    projects: [
      { name: 'shop', score: shop },
      { name: 'ui', score: ui },
    ],
    owners: [],
    packages: [],
  });
  const revisions = [revision('0', 5, 5), revision('1500', 7, 5), revision('3000', 11, 1)];
  const line = Array.from({ length: 3001 }, (_, index) => ({ hash: `${3000 - index}` }));
  await traceCommits(
    revisions,
    line,
    async (commits) => commits.map(({ hash }) => revision(hash, 0, 0)),
    () => {},
  );
  expect(revisions.map(({ commits }) => commits)).toEqual([undefined, undefined, []]);
});
