import { findProjects } from './projects';

it.each([
  [
    'without a name inside a package',
    { 'lib/package.json': { name: 'lib' }, 'lib/esm/package.json': {} },
    ['.', 'lib'],
  ],
  [
    'without a name that the workspaces list',
    { 'package.json': { workspaces: ['*'] }, 'web/package.json': {} },
    ['.', 'web'],
  ],
  ['without a name in no package', { 'web/package.json': {} }, ['.', 'web']],
  ['that does not parse', { 'package.json': {}, 'web/package.json': { isBroken: true } }, ['.', 'web']],
])('finds the projects beside a package.json %s', (_, manifests, roots) => {
  expect(
    findProjects(new Map(Object.entries(manifests)), false)
      .map(({ root }) => root)
      .sort(),
  ).toEqual(roots);
});
