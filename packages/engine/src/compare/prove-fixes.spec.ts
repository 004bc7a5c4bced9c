import { code, coded, compare, repository, toolConfig, withPackages } from '@nx-debt/testing';

const INCREASE = { include: 'src/**', gate: { failOn: 'increase' } };

/** What became of the old findings, as `fixed` or as the cause that hides each. */
const fates = ({ fixed, hidden }) => [...fixed.map(() => 'fixed'), ...hidden.map(({ cause }) => cause)];

describe("ESLint's vanished finding", () => {
  const OLD = `${code('a')}export function same(one, other) {\n  return one == other;\n}\n`;
  const create = () =>
    withPackages({
      ...toolConfig('eslint', { codes: 'eqeqeq' }, INCREASE),
      'eslint.config.mjs': `export default [{ ignores: ['src/old'] }, { rules: { eqeqeq: 2, 'no-alert': 2 } },
        { files: ['src/lax/*.js'], rules: { eqeqeq: 0 } }];`,
      'src/a.js': `/* eslint-disable no-alert */\n${OLD}`,
      'src/quiet.js': `/* eslint-disable */\n${code('quiet')}`,
    });
  const edit = (from, to) => (folder) =>
    folder.write({ 'src/a.js': folder.read('src/a.js').replace(from, to) });

  it.each([
    [
      'fixed',
      'is mended beside a comment for another code',
      edit('one == other;', 'one === other; // eslint-disable-line no-alert'),
    ],
    ['ignore', 'comes under a widened comment', edit('no-alert', 'no-alert, eqeqeq')],
    ['ignore', 'has its rule set by a comment', edit(/$/, '/* eslint eqeqeq: off */\n')],
    [
      'ignore',
      'is edited and silenced at once',
      edit('one == other;', 'other == one; // eslint-disable-line'),
    ],
    [
      'ignore',
      'moves to a file that is silenced',
      (folder) =>
        edit(
          /export function[^]*/,
          '',
        )(
          folder.write({
            'src/quiet.js': `/* eslint-disable */\n${code('quiet')}${OLD.slice(code('a').length)}`,
          }),
        ),
    ],
    [
      'path',
      'moves to a file that is ignored',
      (folder) =>
        edit(/export function[^]*/, '')(folder).write({ 'src/old/b.js': OLD.slice(code('a').length) }),
    ],
    [
      'unproven',
      'moves with its file to where the rule is off',
      (folder) => folder.move('src/a.js', 'src/lax/a.js'),
    ],
    [
      'fixed',
      'is mended as its file moves',
      (folder) => edit('==', '===')(folder).move('src/a.js', 'src/new/a.js'),
    ],
    ['unproven', 'is in a file that no longer parses', edit(/$/, 'function (')],
  ])('is %s if it %s', async (fate, _, change) => {
    const result = await compare(
      change(create()).write({ 'src/new.js': 'export const isZero = (n) => n == 0;\n' }),
    );
    expect([fates(result), result.gate.passed]).toEqual([[fate], fate === 'fixed']);
  });

  it('fails a strict gate if its file no longer parses, and is not blamed when that is repaired', async () => {
    const folder = edit(/$/, 'function (')(create());
    expect((await compare(folder, { strict: true })).gate.reasons).toEqual([
      expect.stringContaining('src/a.js can no longer be scanned'),
    ]);
    folder.commit();
    const { added, movedIntoScope } = await compare(edit('function (', '')(folder), { revision: 'HEAD' });
    expect([added, coded(movedIntoScope)]).toEqual([[], ['src/a.js:15 eqeqeq']]);
  });
});

describe("a command's vanished finding", () => {
  /** Gives up on a file named stop, and passes over a folder named old. */
  const script = `[ -e src/stop ] && { echo 'src/stop:1: syntax [S]'; exit 2; }
    grep -rn --exclude-dir=old bad src | grep -v noqa | sed 's/$/ [B]/' | grep . && exit 1; true`;
  const create = () =>
    repository({
      ...toolConfig({ command: ['sh', '-c', script], format: 'lines' }, { codes: 'B' }, INCREASE),
      'src/a.py': `${code('a')}bad()\n`,
    });

  it.each([
    ['fixed', 'its file was edited', (folder) => folder.write({ 'src/a.py': code('a') })],
    ['fixed', 'its file was deleted', (folder) => folder.remove('src/a.py').write({ 'src/other.txt': '' })],
    ['ignore', 'it got a comment', (folder) => folder.write({ 'src/a.py': `${code('a')}bad() # noqa\n` })],
    ['unproven', 'its file was moved', (folder) => folder.move('src/a.py', 'src/old/a.py')],
    [
      'unproven',
      'the tool gave up',
      (folder) => folder.write({ 'src/a.py': `\n${code('a')}bad()\n`, 'src/stop': '' }),
    ],
  ])('is %s if %s', async (fate, _, change) =>
    expect(fates(await compare(change(create())))).toEqual([fate]),
  );
});

describe("TypeScript's vanished error", () => {
  const create = () =>
    withPackages({
      ...toolConfig('typescript', { codes: 'TS2322' }, INCREASE),
      'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'], allowJs: true }, include: ['src'] },
      'src/rate.ts': "export const rate = '1';\n",
      'src/a.ts': "import { rate } from './rate';\nexport const a: number = rate;\n",
      'src/b.js': "// @ts-check\nexport let b = 1;\nb = '';\n",
    });

  it('is fixed by an edit of another file', async () => {
    const { fixed } = await compare(create().write({ 'src/rate.ts': 'export const rate = 1;\n' }));
    expect(coded(fixed)).toEqual(['src/a.ts:2 TS2322']);
  });

  it('is not fixed by taking the check off its file', async () => {
    const folder = create();
    folder.write({ 'src/b.js': folder.read('src/b.js').replace('@ts-check', '') });
    expect(fates(await compare(folder))).toEqual(['config']);
  });

  it('is not fixed by taking its file out of the stricter of two tsconfigs', async () => {
    const compilerOptions = { types: [], lib: ['es5'], strict: false };
    const strict = (files) => ({
      'tsconfig.strict.json': { compilerOptions: { ...compilerOptions, strict: true }, files },
    });
    const folder = withPackages({
      ...toolConfig({ name: 'typescript', projects: 'tsconfig*.json' }, {}, INCREASE),
      'tsconfig.json': { compilerOptions },
      ...strict(['src/a.ts', 'src/b.ts']),
      'src/a.ts': 'export const same = (it) => it;\n',
      'src/b.ts': '',
    });
    expect(fates(await compare(folder.write(strict(['src/b.ts']))))).toEqual(['config']);
  });

  it('is not fixed by a syntax error, in its file or in one that it imports', async () => {
    const folder = create();
    for (const path of ['src/rate.ts', 'src/b.js']) folder.write({ [path]: `/*\n${folder.read(path)}` });
    expect(fates(await compare(folder))).toEqual(['unproven', 'unproven']);
  });
});

it('adds nothing when a change moves files and their paths in the settings, which score only the new place', async () => {
  const config = (folder) => ({
    'eslint.config.mjs': `export default [{ files: ['src/${folder}/**'], rules: { eqeqeq: 2 } }];`,
  });
  const folder = withPackages({
    ...toolConfig('eslint', {}, INCREASE),
    ...config('one'),
    'src/one/a.js': `${code('a')}b == 1;\nc == 2;\n`,
  });
  folder.remove('src/one').write({ ...config('two'), 'src/two/a.js': `${code('a')}b == 1;\n` });
  expect(await compare(folder)).toMatchObject({ before: 0, after: 1, added: [], gate: { passed: true } });
});
