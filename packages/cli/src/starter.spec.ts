import { rootStarter } from './starter';

it.each([
  [['libs/a/eslint.config.mjs'], true],
  [['a.js'], false],
])(
  'for %j, whether the starter includes the manifests that a linter reports on is %s',
  (paths, isIncluded) => {
    expect(rootStarter(paths, []).includes('**/package.json')).toBe(isIncluded);
  },
);
