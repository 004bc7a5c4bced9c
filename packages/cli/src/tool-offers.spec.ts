import { cli, withPackages } from '@nx-debt/testing';
import { toolOffers } from './tool-offers';

const ts6 = { 'node_modules/typescript/package.json': '{ "version": "6.0.0" }' };

it.each([
  [{ 'eslint-suppressions.json': '', 'web/oxlint-suppressions.json': '' }, ['ESLINT', 'OXLINT']],
  [
    { '.betterer.results': '', '.betterer.ts': "import '@betterer/typescript'; import '@betterer/eslint'" },
    ['ESLINT', 'STRICT'],
  ],
  [{ '.betterer.results': '', 'eslint-suppressions.json': '' }, ['ESLINT']],
  [{ 'tsconfig.json': '{ /* none */ }' }, ['STRICT']],
  [{ 'tsconfig.json': '{}', ...ts6 }, []],
  [{ 'libs/a/tsconfig.json': '{ "compilerOptions": { "strict": false } }', ...ts6 }, ['STRICT']],
  [{ 'tsconfig.json': '{ "compilerOptions": { "strict": true } }' }, []],
  [{ 'tsconfig.json': '{ "extends": "@tsconfig/strictest" }' }, []],
  [{ 'tsconfig.json': '{ "files": [] }', 'tsconfig.web.json': '{ "extends": "@tsconfig/strictest" }' }, []],
])('for %j offers %j', (files, ids) => {
  const offers = toolOffers(Object.keys(files), (path) => files[path]);
  expect(offers.map(({ rule }) => /id: '(\w+)'/.exec(rule)[1])).toEqual(ids);
});

it('writes a rule that works once its comment mark is removed, and reports it by code', () => {
  const folder = withPackages({
    'oxlint-suppressions.json': { 'a.js': { 'no-debugger': { count: 2 } } },
    'a.js': 'debugger;\ndebugger;\nlet unused;\n',
  });
  expect(cli(folder.root, ['init', '--no-tools']).stdout).toMatch(
    /oxlint-suppressions.json hides.*\n.*tool: 'oxlint'/,
  );
  folder.write({
    'debt.config.mjs': folder.read('debt.config.mjs').replace("// { id: 'OXLINT'", "{ id: 'OXLINT'"),
  });
  const report = (format) => cli(folder.root, ['check', '-r', 'OXLINT', '-f', format]).stdout;
  expect(JSON.parse(report('json')).rules[0].codes).toEqual([
    { code: 'no-debugger', count: 2, score: 2 },
    { code: 'no-unused-vars', count: 1, score: 1 },
  ]);
  expect(report('standard')).toMatch(/OXLINT by code\n.*no-debugger ×2\n.*no-unused-vars\n/);
  expect(report('markdown')).toMatch(/`OXLINT` \| `no-debugger` \| 2 /);
  for (const format of ['standard', 'sarif', 'gitlab', 'github', 'unix'])
    expect(report(format)).toContain('no-debugger: `debugger` statement is not allowed');
});
