import { withoutOwnVersions } from './lockfiles';

/** Each takes the version of the workspace's own package, and that of an installed one. */
const FORMATS = {
  npm: (own, other) =>
    JSON.stringify({
      version: own,
      packages: {
        '': { version: own, dependencies: { own: `^${own}` } },
        'libs/own': { version: own },
        'node_modules/own': { link: true },
        'node_modules/other': { version: other },
      },
    }),
  'old npm': (own, other) => JSON.stringify({ version: own, dependencies: { other: { version: other } } }),
  pnpm: (own, other) => `importers:
  .:
    dependencies:
      own:
        specifier: workspace:^${own}
        version: link:libs/own
      other:
        specifier: 'catalog:'
        version: ${other}
packages:
  other@1.0.0: {}
  other@2.0.0: {}
`,
  Yarn: (own, other) => `"@ws/own@npm:^${own}, @ws/own@workspace:libs/own":
  version: 0.0.0-use.local
  resolution: "@ws/own@workspace:libs/own"

"app@workspace:.":
  dependencies:
    "@ws/own": "npm:^${own}"

"other@npm:*":
  version: ${other}
`,
  Bun: (own, other) => `{
  "workspaces": {
    "libs/own": {
      "version": "${own}",
    },
  },
  "packages": {
    "own": ["own@workspace:libs/own"],
    "other": ["other@${other}", "", {}],
  }
}`,
};

it.each(Object.entries(FORMATS))(
  'a lockfile of %s differs by an update, and not by a release',
  (_, lockfile) => {
    const first = withoutOwnVersions(lockfile('1.0.0', '1.0.0'));
    expect(withoutOwnVersions(lockfile('2.0.0', '1.0.0').replaceAll('\n', '\r\n'))).toBe(first);
    expect(withoutOwnVersions(lockfile('1.0.0', '2.0.0'))).not.toBe(first);
  },
);
