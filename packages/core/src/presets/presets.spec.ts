import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createScope, looksAt } from '../config/scope';
import { validateConfig } from '../config/validate';
import { loadHasher } from '../hash';
import { matchFile } from '../match/match-file';
import { asHandWritten } from '../syntax/source/is-generated';
import { preset as angular } from './angular';
import { preset as assertions } from './assertions';
import { PRESET_NAMES, loadPreset } from './index';
import { preset as react } from './react';
import { preset as recommended } from './recommended';
import { preset as styles } from './styles';
import { preset as testing } from './testing';
import { preset as typescript } from './typescript';
import { preset as vue } from './vue';

const presets = Object.entries({ recommended, typescript, assertions, testing, react, angular, vue, styles });
const rules = presets.flatMap(([, preset]) => preset.fileRules);
const scope = createScope({
  folder: '',
  file: '',
  parts: presets.map(([file, config]) => ({ file, config })),
});

async function count(id, path, code) {
  const rule = scope.rules.get(id);
  if (!looksAt(scope, rule, path)) return 0;
  const matches = await matchFile(path, code, [rule], { lint: async () => undefined });
  return matches.filter(({ line }) => line).length;
}

const examplesOf = ({ examples }, kind) =>
  examples[kind].map((example) => ({
    file: examples.file,
    ...(typeof example === 'string' ? { code: example } : example),
  }));

beforeAll(loadHasher);

test('each name loads a valid config, and no other name does', async () => {
  expect(PRESET_NAMES).toEqual(presets.map(([name]) => name));
  for (const [name, preset] of presets) {
    expect(await loadPreset(name)).toBe(preset);
    validateConfig(name, preset);
  }
  expect(await loadPreset('constructor')).toBeUndefined();
});

test('ids are unique across presets', () => {
  expect([...scope.rules.keys()]).toEqual(rules.map(({ id }) => id));
});

describe.each(rules)('$id', (rule) => {
  test.each(examplesOf(rule, 'match'))('finds $code', async ({ file, code }) => {
    expect(await count(rule.id, file, code)).toBe(1);
  });

  test.each(examplesOf(rule, 'noMatch'))('passes $code', async ({ file, code }) => {
    expect(looksAt(scope, scope.rules.get(rule.id), file)).toBe(true);
    expect(await count(rule.id, file, code)).toBe(0);
  });

  test('leaves out generated, vendored and minified files', async () => {
    const [{ file, code }] = examplesOf(rule, 'match');
    const header = /\.(html|vue)$/.test(file) ? '<!-- @generated -->' : '/* Do not edit. */';
    expect(await count(rule.id, `src/${file}`, code)).toBe(1);
    expect(await count(rule.id, `src/vendor/${file}`, code)).toBe(0);
    expect(await count(rule.id, `src/lib.min.${file}`, code)).toBe(0);
    expect(await count(rule.id, file, `${header}\n${code}`)).toBe(0);
    expect(await count(rule.id, file, code + ' '.repeat(5000))).toBe(0);
    expect(await count(rule.id, file, asHandWritten(`${header}\n${code}${' '.repeat(5000)}`))).toBe(1);
  });
});

test.each([
  'a.spec.ts',
  'a_test.ts',
  'a.e2e-spec.ts',
  'a.test-d.ts',
  'a.cy.tsx',
  '__tests__/a.ts',
  'apps/shop-e2e/src/a.ts',
  'test/page.vue',
  'user.service.mock.ts',
  'src/mocks/user.ts',
  '__mocks__/fs.ts',
  'fixtures/a.scss',
  'user.fixture.ts',
  'a.stories.tsx',
  'libs/ui/testing/src/a.ts',
  'src/setupTests.ts',
  'bench/render.ts',
  'libs/a/benchmarks/render.ts',
  'src/render-bench.ts',
])('only the testing preset looks at %s', (path) => {
  const looking = [...scope.rules.values()].filter((rule) => looksAt(scope, rule, path));
  expect(looking.filter(({ info }) => !info.tags.includes('testing'))).toEqual([]);
});

test.each([
  'latest.ts',
  'contest/a.ts',
  'mockup.ts',
  'spec.ts',
  'testimonials/a.ts',
  'history.ts',
  'workbench.ts',
])('%s is no test', async (path) => expect(await count('ANY', path, 'let a: any;')).toBe(1));

test.each([
  ['app/vendors/list.ts', 1],
  ['app/coverage/plan.tsx', 1],
  ['public/vendors/chart.js', 0],
  ['coverage/lcov-report/sorter.js', 0],
])('%s has %d findings', async (path, expected) =>
  expect(await count('TODO', path, '// TODO a')).toBe(expected),
);

test.each([
  ['ANY', 'db/migrations/002-coupons.ts', 0],
  ['ANY', 'db/migrations/20250101_coupons/migration.ts', 0],
  ['ANY', 'features/migrations/list.ts', 1],
  ['CSS_IMPORTANT', 'styles/_print.scss', 0],
  ['CSS_IMPORTANT', 'styles/blueprint.css', 1],
])('%s in %s has %d findings', async (id, path, expected) => {
  expect(await count(id, path, id === 'ANY' ? 'let a: any;' : 'a { top: 0 !important; }')).toBe(expected);
});

test('each note in a comment is a finding on its own line', async () => {
  const code = '/**\n * Sorts the TODO list.\n * TODO retry\n * It is slow (FIXME: cache it).\n */';
  const matches = await matchFile('a.ts', code, [scope.rules.get('TODO')], {});
  expect(matches.map(({ line }) => line)).toEqual([3, 4]);
});

test('docs/presets.md lists each rule under its preset, with its score', () => {
  const page = readFileSync(join(__dirname, '../../../../docs/presets.md'), 'utf8');
  const listed = page
    .split(/^## `nx-debt:/m)
    .slice(1)
    .map((section) => [
      section.split('`')[0],
      [...section.split(/^## /m)[0].matchAll(/^\| `(\w+)` +\| +(\d+) /gm)].map(([, id, score]) => [
        id,
        Number(score),
      ]),
    ]);
  expect(listed).toEqual(
    presets.map(([name, { fileRules }]) => [name, fileRules.map(({ id, debtScore }) => [id, debtScore])]),
  );
});

test('only ESLINT_DISABLE is left out of the gate', () => {
  expect(rules.filter(({ severity }) => severity === 'info').map(({ id }) => id)).toEqual(['ESLINT_DISABLE']);
});
