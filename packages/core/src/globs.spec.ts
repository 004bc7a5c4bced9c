import fc from 'fast-check';
import picomatch from 'picomatch/posix';
import { DEBT_GLOBS, excluding, includedShapes, including, mayOverlap } from './globs';

const kept = (test, paths) => paths.filter(test);

test.each([
  ['**/*.ts', ['a.ts', 'a/b/c.ts', 'a\nb/c.ts'], ['a.tsx', '.a.ts', '.a/b.ts', 'A.TS']],
  ['./src/*.{js,ts}', ['src/a.js', 'src/a.ts'], ['src/a/b.ts', 'lib/src/a.ts']],
  ['*.{ ts, tsx }', ['a.ts', 'a.tsx'], ['a.js']],
  ['{a b, c}/*', ['a b/d', 'c/d'], ['ab/d']],
  ['src/', ['src/a', 'src/a/b'], ['srcs/a']],
  ['src', ['src'], ['src/a']],
  ['.github/**', ['.github/a/b.yml'], ['.github/.b']],
  ['*.[jt]s', ['a.js', 'a.ts'], ['a.cs']],
  ['[a-c0-9].js', ['b.js', '7.js'], ['d.js']],
  ['!(*.spec).ts', ['a.ts'], ['a.spec.ts']],
  ['(apps|libs)/**', ['apps/a', 'libs/a'], ['tools/a']],
  ['*.+(js|ts)', ['a.js'], ['a.css']],
  ['*.(ts)', ['a.ts'], ['a.js']],
  ['@(app)/**', ['app/a'], ['(app)/a']],
  ['file(s)?.js', ['file.js', 'files.js'], ['filet.js']],
  ['app/(shop)/**', ['app/(shop)/page.js'], ['app/shop/page.js']],
  ['app/\\(shop\\)/**', ['app/(shop)/page.js'], ['app/shop/page.js']],
  ['**/(my-shop)/*.js', ['(my-shop)/a.js', 'a/(my-shop)/a.js'], ['my-shop/a.js']],
  ['app/{(a),(b)}/*', ['app/(a)/c', 'app/(b)/c'], ['app/a/c', 'app/b/c']],
  ['app/@modal/(..)(..)photo/*', ['app/@modal/(..)(..)photo/a'], ['app/@modal/abcdphoto/a']],
  ['copy (1)/*', ['copy (1)/a'], ['copy (2)/a']],
  ['app/[id]/*.[jt]s', ['app/[id]/a.ts'], ['app/id/a.ts']],
  ['app/[...slug]/*', ['app/[...slug]/a'], ['app/s/a']],
  ['app/[[...slug]]/*', ['app/[[...slug]]/a'], ['app/[...slug]/a']],
  ['app/[[lang]]/*', ['app/[[lang]]/a'], ['app/l/a']],
  ['*/[user-id]/[blog-slug].js', ['a/[user-id]/[blog-slug].js'], ['a/u/b.js']],
  ['a+b {1}.js', ['a+b {1}.js'], ['ab 1.js']],
])('%j includes %j, not %j', (glob, matching, others) => {
  expect(kept(including([glob]), [...matching, ...others])).toEqual(matching);
});

test('an exclusion covers dotfiles and all that is in a folder', () => {
  const paths = ['dist/a/.b', 'dist', 'a/.c.log', 'app/(old)/a', 'distant/a', 'app/old/a'];
  expect(kept(excluding(['dist', '**/*.log', 'app/(old)']), paths)).toEqual(paths.slice(0, 4));
});

test('a negation takes paths out, wherever it stands in the list', () => {
  const paths = ['src/a', 'src/old/a', 'lib/a'];
  expect(kept(including(['!src/old', 'src/**']), paths)).toEqual(['src/a']);
  expect(kept(excluding(['src', '!src/old']), paths)).toEqual(['src/a']);
});

test('negations alone include all else, and exclude nothing', () => {
  expect(kept(including(['!lib']), ['src/a', 'lib/a'])).toEqual(['src/a']);
  expect(kept(excluding(['!lib']), ['src/a', 'lib/a'])).toEqual([]);
});

test('an empty list matches nothing', () => {
  expect([including([])('a'), excluding([])('a')]).toEqual([false, false]);
});

test('globs start at their folder, whose own name is no glob', () => {
  const paths = ['app/[id]/src/a.ts', 'app/[id]/a.ts'];
  expect(kept(including(['src/*.ts'], 'app/[id]'), paths)).toEqual([paths[0]]);
});

test('one glob gives each caller its own answer', () => {
  const [inRoot, inApp, withDots] = [including(['*']), including(['*'], 'app'), excluding(['*'])];
  expect([inRoot('app/a'), inApp('app/a'), inRoot('.a'), withDots('.a')]).toEqual([false, true, false, true]);
});

test('plain globs match what picomatch alone matches', () => {
  const joined = (...parts) =>
    fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 }).map((it) => `a${it.join('')}`);
  const globs = joined('b', '.b', '-', '*', '/**/b', '/*', '{b,cc}', '/**', '.');
  fc.assert(
    fc.property(
      globs,
      joined('b', '.b', '-', '/b', 'cc', '.'),
      (glob, path) => including([glob])(path) === picomatch.makeRe(glob, { posix: true }).test(path),
    ),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  [['**/*.ts'], ['app/.server/db.ts', '.a.ts', 'A.TS', 'a.Ts'], ['a.tsx', 'a.ts/b.md']],
  [['**'], ['.github/a.yml', '.yarnrc.yml'], ['.yarn/sdks/a.js', 'a/.pnp.cjs', '.pnpm-store/a', 'a/.debt/b']],
  [['.yarn/patches'], ['.yarn/patches/a'], ['.yarn/sdks/a']],
  [
    ['src', 'libs/*/{ui,api}'],
    ['src', 'src/a/.b', 'libs/a/ui/b'],
    ['srcs/a', 'SRC/a', 'libs/a/b'],
  ],
  [['src/*'], ['src/a'], ['src/a/b']],
  [['*.R', 'Main.{js,ts}'], ['a.R', 'a.r', 'Main.JS'], ['main.js']],
  [['src', '!**/*.md'], ['src/a.TS'], ['src/A.MD']],
])("a config's %j includes %j, not %j", (globs, matching, others) => {
  expect(kept(DEBT_GLOBS.include(globs, ''), [...matching, ...others])).toEqual(matching);
});

test("a config's exclude matches an extension in any case", () => {
  expect(kept(DEBT_GLOBS.exclude(['*.min.js'], ''), ['a.min.JS', 'a.JS'])).toEqual(['a.min.JS']);
});

test('two globs that match one path may overlap', () => {
  const names = [
    'a',
    'b',
    'a.b',
    '*',
    '**',
    '*.b',
    'a*',
    '{a,b/a}',
    '@(a|b)',
    'a+(b)',
    '[ab]',
    '!(a)',
    '?',
    '*.B',
    '**.b',
  ];
  const joined = (parts) =>
    fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 }).map((it) => it.join('/'));
  const shapes = (glob) => includedShapes([glob], '', () => false);
  fc.assert(
    fc.property(joined(names), joined(names), joined(['a', 'b', 'ab', 'a.b', 'a.B']), (a, b, path) => {
      const isInBoth = [a, b].every((glob) => DEBT_GLOBS.include([glob], '')(path));
      return !isInBoth || shapes(a).some((one) => shapes(b).some((other) => mayOverlap(one, other)));
    }),
    { seed: 1, numRuns: 5000 },
  );
});
