import { built, repository, rule } from '@nx-debt/testing';
import { FsTree } from 'nx/src/generators/tree';

it("the fix generator changes Nx's tree and not the disk, for the chosen project", async () => {
  const folder = repository({
    'nx.json': {},
    'debt.config.json': {
      include: '**/*.ts',
      fileRules: [rule('R', { pattern: 'old($A)', fix: 'next($A)' })],
    },
    'a/project.json': { name: 'a' },
    'a/a.ts': 'old( 1 );',
    'a/edited.ts': 'old(2);',
    'b/project.json': { name: 'b' },
    'b/b.ts': 'old(3);',
  });
  const tree = new FsTree(folder.root, false);
  tree.write('a/edited.ts', 'mine();');
  const printed = jest.spyOn(process.stdout, 'write').mockImplementation((_, done) => (done(), true));
  const generator = globalThis.nativeRequire(built('generator-fix.js'));
  await (generator.default ?? generator)(tree, { project: ['a'] }).finally(() => printed.mockRestore());
  expect(tree.listChanges().map(({ path, content }) => `${path} ${content}`)).toEqual([
    'a/edited.ts mine();',
    'a/a.ts next( 1 );',
  ]);
  expect(folder.git('status', '--porcelain')).toBe('');
});
