import { lockedPackages } from './lockfiles';

const npm = (version) =>
  JSON.stringify({
    lockfileVersion: 3,
    packages: {
      '': { version },
      'libs/own': { version },
      'node_modules/own': { link: true },
      'node_modules/same': { version: '1.0.0' },
      'node_modules/same/node_modules/@a/b': { version },
    },
  });
const oldNpm = (version) =>
  JSON.stringify({
    lockfileVersion: 1,
    dependencies: { same: { version: '1.0.0', dependencies: { '@a/b': { version } } } },
  });
const pnpm = (version) => `lockfileVersion: '9.0'

importers:

  libs/own@${version}: {}

packages:

  '@a/b@${version}':
    resolution: {integrity: sha512-a}

  same@1.0.0:
    resolution: {integrity: sha512-b}

snapshots:

  '@a/b@${version}(same@1.0.0)': {}
`;
const oldPnpm = (version) =>
  `lockfileVersion: 5.4\npackages:\n  /@a/b/${version}:\n    dev: true\n  /same/1.0.0:\n`;
const yarn = (version) => `__metadata:
  version: 8

"@a/b@npm:^1.0.0, @a/b@npm:^1.0.1":
  version: ${version}
  resolution: "@a/b@npm:${version}"

"own@workspace:libs/own":
  version: ${version}

"same@npm:<${version}":
  version: 1.0.0
`;
const oldYarn = (version) =>
  `# yarn lockfile v1\n\n"@a/b@^1":\n  version "${version}"\n\nsame@^1:\n  version "1.0.0"\n`;
const bun = (version) => `{
  "lockfileVersion": 1,
  "packages": {
    "same/@a/b": ["@a/b@${version}", "", {}],
    "own": ["own@workspace:libs/${version}"],
    "same": ["same@1.0.0", "", {}],
  }
}`;

it.each([
  ['package-lock.json', npm],
  ['npm-shrinkwrap.json', oldNpm],
  ['pnpm-lock.yaml', pnpm],
  ['pnpm-lock.yaml', oldPnpm],
  ['yarn.lock', yarn],
  ['yarn.lock', oldYarn],
  ['bun.lock', bun],
])("reads the versions in %s, without the workspace's own packages", (path, text) => {
  const [before, after] = ['1.1.0', '1.2.0'].map((version) => lockedPackages(path, text(version)));
  const names = (list) => [...new Set(list.map(([name]) => name))].sort();
  expect(names(before)).toEqual(['@a/b', 'same']);
  expect(names(after.filter((it) => !before.map(String).includes(String(it))))).toEqual(['@a/b']);
});

it('lets a lockfile that cannot be read stand for its packages', () => {
  const text = '<<<<<<<\n"lockfileVersion": 3';
  expect(lockedPackages('a/package-lock.json', text)).toEqual([['those in a/package-lock.json', text]]);
});
