import { findProjects } from './projects';

const named = (...folders) => Object.fromEntries(folders.map((name) => [`${name}/package.json`, { name }]));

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
  [
    'that the workspaces do not list',
    {
      'package.json': { workspaces: ['libs/*', '!libs/old'] },
      ...named('libs/a', 'libs/a/demo', 'libs/old', 'src/app'),
    },
    ['.', 'libs/a'],
  ],
  [
    "that pnpm's workspace does not list",
    { 'pnpm-workspace.yaml': { packages: ['libs/*'] }, ...named('libs/a', 'src/app') },
    ['.', 'libs/a'],
  ],
  [
    'where no members are listed',
    { 'package.json': {}, 'pnpm-workspace.yaml': {}, ...named('client', 'server') },
    ['.', 'client', 'server'],
  ],
  [
    'that only marks side effects, where no members are listed',
    { 'package.json': {}, 'src/app/package.json': { name: 'app', isBundlerMarker: true } },
    ['.'],
  ],
  [
    'that is no member, but has a lockfile',
    { 'package.json': { workspaces: ['libs/*'] }, 'site/package.json': {}, 'site/yarn.lock': {} },
    ['.', 'site'],
  ],
  [
    'that has members of its own',
    {
      'package.json': { workspaces: ['libs/*'] },
      'web/package.json': { workspaces: { packages: ['apps/*'] } },
      ...named('web/apps/a', 'web/libs/b', 'apps/c'),
    },
    ['.', 'web', 'web/apps/a'],
  ],
])('finds the projects beside a package.json %s', (_, manifests, roots) => {
  expect(
    findProjects(new Map(Object.entries(manifests)), false)
      .map(({ root }) => root)
      .sort(),
  ).toEqual(roots);
});
