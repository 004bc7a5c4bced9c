import { TODO, check, code, compare, config, places, repository, rule } from '@nx-debt/testing';

const note = '// TODO handle the empty cart\n';
const file = code('first') + note + code('second');
const projects = { 'a/project.json': { name: 'a' }, 'b/project.json': { name: 'b' } };
const settings = { include: ['{a,b}/**/*.{ts,js}'], exclude: '**/legacy/**', gate: { failOn: 'new' } };

async function change(files, edit, rest = {}) {
  const folder = repository({ ...config({ ...settings, ...rest }), ...projects, ...files });
  edit(folder);
  const dirty = await compare(folder, { revision: 'HEAD' });
  folder.commit();
  const result = await compare(folder, { revision: 'HEAD~1' });
  const summary = (it) => ({ added: places(it.added), fixed: places(it.fixed), delta: it.delta });
  expect(summary(dirty)).toEqual(summary(result));
  return { result, ...summary(result) };
}

describe('neither added nor fixed', () => {
  it.each([
    ['shifted lines', (it) => it.write({ 'a/x.ts': code('top') + file })],
    ['a renamed file', (it) => it.move('a/x.ts', 'a/y.ts')],
    ['a non-ASCII name', (it) => it.move('a/x.ts', 'a/été 日本.ts')],
    ['a change of case', (it) => it.move('a/x.ts', 'a/X.ts')],
    ['a file moved across projects', (it) => it.move('a/x.ts', 'b/x.ts')],
    ['code moved within a file', (it) => it.write({ 'a/x.ts': note + code('first') + code('second') })],
    [
      'code moved across projects',
      (it) => it.write({ 'a/x.ts': code('first') + code('second'), 'b/new.ts': `  ${note}` }),
    ],
    ['changed line ends', (it) => it.write({ 'a/x.ts': file.replaceAll('\n', '\r\n') })],
    [
      'an edit around the match',
      (it) => it.write({ 'a/x.ts': file.replace('empty cart', 'empty cart, and log it') }),
    ],
  ])('%s', async (_, edit) => {
    expect(await change({ 'a/x.ts': file }, edit)).toMatchObject({
      added: [],
      fixed: [],
      delta: 0,
      result: { gate: { passed: true } },
    });
  });

  it('a Prettier run, also with a rename', async () => {
    const ugly = `function f(a:any,b:any){if(a){return g("first argument" as any,"second argument" as any,"third argument is long" as any)}\nconst x =\n{p:1} as\nany}`;
    const pretty = `function f(a: any, b: any) {\n  if (a) {\n    return g(\n      'first argument' as any,\n      'second argument' as any,\n      'third argument is long' as any,\n    );\n  }\n  const x = { p: 1 } as any;\n}\n`;
    const fileRules = [rule('ANY', { regex: '\\bany\\b' })];
    for (const path of ['a/x.ts', 'b/y.ts']) {
      expect(
        await change({ 'a/x.ts': ugly }, (it) => it.remove('a/x.ts').write({ [path]: pretty }), {
          fileRules,
        }),
      ).toMatchObject({ added: [], fixed: [] });
    }
  });

  it('a rule added in the same change, which the report points out', async () => {
    const edit = (it) => it.write({ ...config(settings), 'a/x.ts': code('top') + file });
    expect(await change({ 'a/x.ts': file }, edit, { fileRules: [] })).toMatchObject({
      added: [],
      result: { before: 1, configChanged: ['debt.config.json'] },
    });
  });

  it.each([
    ['a file', (it) => it.move('a/legacy/x.ts', 'a/x.ts')],
    ['code', (it) => it.write({ 'a/legacy/x.ts': code('first') + code('second'), 'a/new.ts': note })],
  ])('%s moved into scope', async (_, edit) => {
    const { result, ...rest } = await change({ 'a/legacy/x.ts': file }, edit);
    expect(rest).toEqual({ added: [], fixed: [], delta: 1 });
    expect(result).toMatchObject({ movedIntoScope: [{ rule: 'TODO' }], gate: { passed: true } });
  });

  it('a project moved with its own config', async () => {
    const files = { 'a/debt.config.json': { fileRules: [rule('OWN', { text: 'first3 ' })] }, 'a/x.ts': file };
    expect(await change(files, (it) => it.move('a', 'b/moved'))).toMatchObject({ added: [], fixed: [] });
  });
});

describe('added', () => {
  it.each([
    ['a copied file', (it) => it.write({ 'b/copy.ts': file }), ['b/copy.ts:13 TODO']],
    ['a second identical line', (it) => it.write({ 'a/x.ts': note + file }), ['a/x.ts:1 TODO']],
    [
      'a finding in a renamed file',
      (it) => it.remove('a/x.ts').write({ 'a/y.ts': `${file}// TODO more\n` }),
      ['a/y.ts:26 TODO'],
    ],
  ])('%s', async (_, edit, added) => {
    expect(await change({ 'a/x.ts': file }, edit)).toMatchObject({
      added,
      fixed: [],
      delta: 1,
      result: { gate: { passed: false } },
    });
  });

  it.each([
    ['elsewhere in the file', `${code('first')}${code('second')}// TODO cache prices\n`, 25],
    ['in its very place', file.replace(note, '// TODO cache prices\n'), 13],
  ])('a new finding for a removed one, %s', async (_, text, line) => {
    expect(await change({ 'a/x.ts': file }, (it) => it.write({ 'a/x.ts': text }))).toMatchObject({
      added: [`a/x.ts:${line} TODO`],
      fixed: ['a/x.ts:13 TODO'],
      delta: 0,
    });
  });

  it('a short new file beside a short deleted one', async () => {
    const edit = (it) => it.remove('a/x.ts').write({ 'a/y.ts': '// TODO two\n' });
    expect(await change({ 'a/x.ts': '// TODO one\n' }, edit)).toMatchObject({
      added: ['a/y.ts:1 TODO'],
      fixed: ['a/x.ts:1 TODO'],
    });
  });

  it('a copy of code that is out of scope', async () => {
    expect((await change({ 'a/legacy/x.ts': file }, (it) => it.write({ 'a/x.ts': file }))).added).toEqual([
      'a/x.ts:13 TODO',
    ]);
  });

  it('a finding that lost its ignore comment', async () => {
    const ignored = file.replace(note, `// debt-ignore-next-line TODO\n${note}`);
    expect((await change({ 'a/x.ts': ignored }, (it) => it.write({ 'a/x.ts': file }))).added).toEqual([
      'a/x.ts:13 TODO',
    ]);
  });
});

describe('fixed', () => {
  it('a deleted file', async () => {
    const { result, ...rest } = await change({ 'a/x.ts': file }, (it) => it.remove('a/x.ts'));
    expect(rest).toEqual({ added: [], fixed: ['a/x.ts:13 TODO'], delta: -1 });
    expect(result.files).toEqual([{ path: 'a/x.ts', status: 'deleted', project: 'a', before: 1, after: 0 }]);
  });

  it('a path rule, by a new extension', async () => {
    const { result, fixed } = await change({ 'a/x.js': file }, (it) => it.move('a/x.js', 'a/x.ts'), {
      fileRules: [TODO, rule('JS', { include: '**/*.js' })],
    });
    expect(fixed).toEqual(['a/x.js JS']);
    expect(result.files).toMatchObject([{ path: 'a/x.ts', previousPath: 'a/x.js', before: 2, after: 1 }]);
  });
});

describe('not paid off', () => {
  it.each([
    ['a file moved out of scope', (it) => it.move('a/x.ts', 'a/legacy/x.ts')],
    [
      'code moved out of scope',
      (it) => it.write({ 'a/x.ts': code('first') + code('second'), 'tools/x.ts': note }),
    ],
    ['a file grown past the size limit', (it) => it.write({ 'a/x.ts': file.repeat(3) })],
  ])('%s', async (_, edit) => {
    const { result, ...rest } = await change({ 'a/x.ts': file }, edit, { limits: { maxFileBytes: 2000 } });
    expect(rest).toEqual({ added: [], fixed: [], delta: -1 });
    expect(result.hidden).toMatchObject([{ rule: 'TODO', isNew: false }]);
  });

  it('a file that git now ignores', async () => {
    const folder = repository({ ...config(), 'x.ts': file });
    folder.write({ '.gitignore': 'x.ts' }).git('rm', '--cached', 'x.ts');
    expect(await compare(folder, { revision: 'HEAD' })).toMatchObject({
      fixed: [],
      hidden: [{ path: 'x.ts' }],
    });
    expect((await check(folder)).score).toBe(0);
  });

  it('a finding put under an ignore comment', async () => {
    const edit = (it) =>
      it.write({ 'a/x.ts': file.replace(note, `// debt-ignore-next-line TODO -- later\n${note}`) });
    const { result, ...rest } = await change({ 'a/x.ts': file }, edit);
    expect([rest, places(result.hidden)]).toEqual([{ added: [], fixed: [], delta: -1 }, ['a/x.ts:14 TODO']]);
  });
});

it('blames the new block when it ends with the same lines as the one before it', async () => {
  const block = (name) => `it('${name}', () => {\n  expect(page).toBe(shown); // TODO\n});\n`;
  const folder = repository({ ...config(), 'a.ts': block('old') });
  folder.write({ 'a.ts': `import 'more';\n${block('old')}${block('new')}` });
  expect(places((await compare(folder)).added)).toEqual(['a.ts:6 TODO']);
});
