import { cli, config, repository } from '@nx-debt/testing';

const MARKER = { name: 'app', private: true, sideEffects: false };
const PNPM = { 'pnpm-workspace.yaml': 'packages: [libs/*]' };

it.each([
  ['no member', { ...PNPM, 'app/package.json': { name: 'app' } }, 'top'],
  ['installed by itself', { ...PNPM, 'app/package.json': { name: 'app' }, 'app/bun.lockb': '\0' }, 'app'],
  [
    'under Nx, and no member',
    { 'nx.json': {}, 'app/package.json': { name: 'app' }, 'app/yarn.lock': '' },
    'top',
  ],
  ['a marker for the bundler', { 'app/package.json': MARKER }, 'top'],
  ['a package without side effects', { 'app/package.json': { ...MARKER, devDependencies: {} } }, 'app'],
])('gives a file beside a package.json that is %s its project', (_, files, name) => {
  const folder = repository({
    ...config(),
    'package.json': { name: 'top' },
    'app/a.ts': '// TODO',
    ...files,
  });
  const { projects } = JSON.parse(cli(folder.root, ['check', '-f', 'json']).stdout);
  expect(projects.filter(({ score }) => score > 0)).toMatchObject([{ name }]);
});
