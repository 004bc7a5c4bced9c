import { renameSync } from 'node:fs';
import { TODO, config, repository, rule, walk } from '@nx-debt/testing';

it("scores a folder's past with its own config, wherever the folder was", async () => {
  const folder = repository({
    ...config({ fileRules: [TODO] }),
    'libs/a/debt.config.json': { fileRules: [rule('LOG', { text: 'log(' })] },
    'libs/a/x.ts': 'log(total);\n// TODO round\n',
  });
  for (const [from, to] of ['ab', 'bc']) {
    renameSync(folder.path(`libs/${from}`), folder.path(`libs/${to}`));
    folder.commit();
  }
  const { revisions } = await walk(folder, { by: 'commit' });
  expect(revisions.map(({ score }) => score)).toEqual([2, 2, 2]);
});
