import { check, cli, compare, config, places, repository, walk } from '@nx-debt/testing';

const notes = (name: string, count: number) => `// TODO ${name}\n`.repeat(count);

const workspace = () =>
  repository({
    ...config({ gate: { failOn: 'increase' } }),
    'apps/shop/project.json': { name: 'shop' },
    'apps/shop/a.ts': notes('a', 1),
    'apps/shop/e2e/project.json': { name: 'shop-e2e' },
    'apps/shop/e2e/b.ts': notes('b', 2),
    'libs/ui/project.json': { name: 'design' },
    'libs/ui/c.ts': notes('c', 4),
    'd.ts': notes('d', 8),
  });

it('narrows a check to projects, without those nested in them', async () => {
  const folder = workspace();
  expect(await check(folder, { project: 'shop' })).toMatchObject({ score: 1, projects: [{ name: 'shop' }] });
  expect(cli(folder.root, ['check', '--project', 'design', '--project', 'workspace']).stdout).toContain(
    'Debt score 12',
  );
});

it('narrows a compare and its gate, also to a project that the change removes', async () => {
  const folder = workspace()
    .write({ 'libs/ui/new.ts': notes('new', 1) })
    .remove('apps/shop/e2e');
  expect(await compare(folder, { project: 'shop' })).toMatchObject({ delta: 0, gate: { passed: true } });
  expect(await compare(folder, { project: 'shop-e2e' })).toMatchObject({ delta: -2 });
  const { added, gate } = await compare(folder, { project: 'design' });
  expect([places(added), gate.passed]).toEqual([['libs/ui/new.ts:1 TODO'], false]);
});

it('follows a project through a move in a walk', async () => {
  const folder = workspace();
  folder
    .move('libs/ui', 'packages/design')
    .write({ 'packages/design/e.ts': notes('e', 1) })
    .commit();
  expect(await walk(folder, { by: 'commit', project: 'design' })).toMatchObject({
    revisions: [{ score: 4, projects: [{ name: 'design' }] }, { score: 5 }],
    latest: { score: 5 },
  });
});

it.each([
  [check, { project: 'desing' }, 'There is no project "desing". Did you mean "design"?'],
  [compare, { project: 'libs/ui/' }, 'The project in that folder is "design".'],
  [walk, { project: ['shop', 'accounts'] }, 'The projects are design, shop, shop-e2e, workspace.'],
  [check, { paths: ['design'] }, 'use --project design.'],
])('says what is wrong (%#)', async (command, options, message) => {
  await expect(command(workspace(), options)).rejects.toThrow(message);
});
