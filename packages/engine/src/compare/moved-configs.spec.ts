import { renameSync } from 'node:fs';
import { TODO, code, compare, config, library, places, repository, rule } from '@nx-debt/testing';

const old = `${code('first')}log(total);\n// TODO round the discount\n${code('second')}`;
const LOG = rule('LOG', { text: 'log(' });
const root = { gate: { failOn: 'increase' }, fileRules: [TODO] };

/** A repository in which libs/a has become libs/c. */
function moved(own, settings = root) {
  const folder = repository({
    ...config(settings),
    ...(own && { 'libs/a/debt.config.json': own }),
    'libs/a/x.ts': old,
  });
  renameSync(folder.path('libs/a'), folder.path('libs/c'));
  return folder;
}

/** What an editor shows while the moved file is open. */
async function review(folder) {
  const analyzer = await library().openAnalyzer({ cwd: folder.root });
  try {
    const path = 'libs/c/x.ts';
    const { delta, findings } = await analyzer.review({ [path]: folder.read(path) }, { revision: 'HEAD' });
    const tree = await analyzer.reviewTree({ revision: 'HEAD' });
    const added = [findings, tree.findings].flatMap((it) => it.get(path) ?? []).filter(({ isNew }) => isNew);
    return { delta: delta + tree.delta, added: places(added.map((finding) => ({ ...finding, path }))) };
  } finally {
    await analyzer.close();
  }
}

async function judge(folder) {
  const result = await compare(folder, { revision: 'HEAD', strict: true });
  const [added, hidden, movedIntoScope] = [result.added, result.hidden, result.movedIntoScope].map(places);
  expect(await review(folder)).toEqual({ delta: result.delta, added });
  return { delta: result.delta, added, hidden, movedIntoScope, passed: result.gate.passed };
}

const nothing = { delta: 0, added: [], hidden: [], movedIntoScope: [], passed: true };

describe('a folder that moves with its config', () => {
  it.each([
    ['a rule', { fileRules: [LOG] }],
    ['a rule that may read other files', { fileRules: [{ ...LOG, cache: false }] }],
    ['another matcher', { fileRules: [{ id: 'TODO', text: 'log(' }] }],
    ['another score', { fileRules: [{ id: 'TODO', debtScore: 7 }] }],
    ['an exclude', { exclude: 'x.ts' }],
    ['budgets that it is over', { gate: { budget: 0 }, fileRules: [{ ...LOG, budget: 0 }] }],
  ])('changes nothing if that has %s', async (_, own) => {
    expect(await judge(moved(own))).toEqual(nothing);
  });

  it('is blamed once for what it adds, and by its budget', async () => {
    const folder = moved({ gate: { failOn: 'never', budget: 2 }, fileRules: [LOG] });
    folder.write({ 'libs/c/x.ts': `log(tax);\n${old}` });
    expect(await judge(folder)).toEqual({
      ...nothing,
      delta: 1,
      added: ['libs/c/x.ts:1 LOG'],
      passed: false,
    });
  });

  it('hides nothing under a rule that was off before', async () => {
    const folder = moved({ fileRules: [{ id: 'TODO', enabled: false }] });
    expect(await judge(folder.write({ 'libs/c/y.ts': '// TODO cache all prices' }))).toEqual(nothing);
  });

  it('cannot switch its own rule off on the way', async () => {
    const folder = moved({ fileRules: [LOG] });
    folder.write({ 'libs/c/debt.config.json': {}, 'libs/c/x.ts': `log(tax);\n${old}` });
    expect(await judge(folder)).toMatchObject({
      hidden: ['libs/c/x.ts:1 LOG', 'libs/c/x.ts:14 LOG'],
      passed: false,
    });
  });

  it('still hides what it takes to an excluded path', async () => {
    const folder = moved({ fileRules: [LOG] }, { ...root, exclude: 'libs/c/**' });
    folder.write({ 'libs/c/x.ts': `// TODO cache all prices\n${old}` });
    expect(await judge(folder)).toMatchObject({ delta: -1, passed: false });
  });
});

it('an excluded folder that moves, and its exclude with it, hides only what the change adds to it', async () => {
  const folder = moved(undefined, { ...root, exclude: 'libs/a/**' });
  folder.write(config({ ...root, exclude: 'libs/c/**' }));
  expect(await judge(folder)).toEqual({ ...nothing, delta: -1 });
  folder.write({ 'libs/c/x.ts': `// TODO cache all prices\n${old}` });
  expect(await judge(folder)).toMatchObject({ hidden: ['libs/c/x.ts:1 TODO'], passed: false });
});
