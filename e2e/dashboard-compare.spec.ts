import { repository } from '@nx-debt/testing';
import { card, click, dashboard, open, rows, settled, show, stats, text, views } from './setup/dashboard';

const config = {
  include: ['*/src/**/*.ts'],
  gate: { failOn: 'increase' },
  fileRules: [
    { id: 'TODO', title: 'Open note', debtScore: 1, text: 'TODO' },
    { id: 'ANY', title: 'Untyped', debtScore: 5, text: 'any', howTo: 'Give it a type.' },
  ],
};
const base = {
  'debt.config.json': config,
  'shop/project.json': { name: 'shop' },
  'shop/src/cart.ts': 'export {};\n',
  'shop/src/legacy.ts': 'let legacy: any;\n',
  'ui/project.json': { name: 'ui' },
  'ui/src/button.ts': 'export {};\n// TODO round the corners\n',
  'ui/src/retired.ts': '// TODO retire this\n',
  'ui/drafts/menu.ts': '// TODO draw the menu\n',
};

test('gives the verdict and what was added, fixed, moved and ignored', async () => {
  const repo = repository(base)
    .write({
      'debt.config.json': { ...config, projectName: 'store' },
      'shop/src/cart.ts': 'export {};\nlet total: any;\n',
      'shop/src/legacy.ts': '// debt-ignore-next-line ANY -- vendored\nlet legacy: any;\n',
      'ui/src/button.ts': 'export {};\n',
    })
    .move('ui/src/retired.ts', 'ui/drafts/retired.ts')
    .move('ui/drafts/menu.ts', 'ui/src/menu.ts');
  const page = await open(dashboard(repo, ['compare', '--base', 'main'], 1));

  const hash = repo.git('rev-parse', 'HEAD').slice(0, 8);
  expect(await text(page.getByRole('banner'))).toContain(`From main ${hash} to the work tree`);
  expect(await rows(page, 'Gate failed')).toEqual([expect.stringContaining('shop adds more debt')]);
  expect(await rows(page, 'This change edits the debt config, which can loosen the gate')).toEqual([
    'debt.config.json',
  ]);
  expect((await stats(page)).slice(1, 3)).toEqual(['Debt added 5 in 1 finding', 'Debt fixed 1 in 1 finding']);
  expect(await rows(page, 'Added')).toEqual(['shop/src/cart.ts:2 let total: any; Untyped ANY shop 5 fails']);
  expect(await text(card(page, 'How to fix'))).toContain('Give it a type.');
  expect(await rows(page, 'Fixed')).toEqual([
    expect.stringContaining('ui/src/button.ts:2 // TODO round the corners'),
  ]);
  expect(await rows(page, 'Newly ignored')).toEqual([expect.stringContaining('shop/src/legacy.ts:2')]);
  expect(await rows(page, 'Moved into scope')).toEqual([expect.stringContaining('menu.ts:1')]);
  expect(await rows(page, 'Moved out of scope')).toEqual([expect.stringContaining('retired.ts:1')]);

  await show(page, 'Projects');
  await click(page, 'link', 'ui');
  expect(await rows(page, 'Added')).toEqual([]);
  expect(await rows(page, 'Fixed')).toHaveLength(1);
  await show(page, 'Files');
  expect(await rows(page, 'Changed files')).toContain('ui/src/button.ts ui 1 0 0 1 −1');
});

test('shows what a change hides, also of a rule that it takes out', async () => {
  const repo = repository(base).write({
    'debt.config.json': { ...config, fileRules: config.fileRules.slice(0, 1) },
    'shop/src/cart.ts': 'export {};\nlet total: any;\n',
  });
  const page = await open(dashboard(repo, ['compare', '--base', 'main', '--strict'], 1));
  expect(await rows(page, 'Gate failed')).toEqual([expect.stringContaining('by editing the config')]);
  expect(await rows(page, 'Switched off')).toEqual([
    'shop/src/cart.ts:2 New in this change let total: any; ANY 5 fails',
    'shop/src/legacy.ts:1 let legacy: any; ANY 5',
  ]);
});

describe('a change that adds, fixes, moves and hides', () => {
  const helper = 'export function parse(input: any) {\n  return JSON.parse(input).items.length;\n}\n';
  const stays = (name) => `export const ${name} = 1;\n`.repeat(9);
  let url;
  beforeAll(() => {
    const repo = repository({
      ...base,
      CODEOWNERS: '/shop/ @sales\n/ui/ @design\n',
      'shop/src/from.ts': stays('from') + helper,
      'shop/src/api.ts': '// TODO page the list\n',
      'ui/src/to.ts': stays('to'),
    }).write({
      'shop/src/legacy.ts': '',
      'shop/src/cart.ts': 'export {};\nfunction total(lines: any[]) {}\n',
      'shop/src/from.ts': stays('from'),
      'shop/src/api.ts': '// debt-ignore-next-line TODO -- planned\n// TODO page the list\n',
      'ui/src/to.ts': stays('to') + helper,
      'ui/src/new.ts': '// TODO animate\n',
    });
    url = dashboard(repo, ['compare', '--base', 'main'], 1);
  });

  test('leads with what failed the gate, and links the reason to it', async () => {
    const page = await open(url);
    expect(await rows(page, 'Added')).toEqual([
      expect.stringMatching(/^ui\/src\/new.ts:1 .* 1 fails$/),
      expect.stringMatching(/^shop\/src\/cart.ts:2 .* 5$/),
    ]);
    expect(await rows(page, 'Newly ignored')).toEqual([expect.stringContaining('api.ts:2')]);
    await click(page, 'link', /^ui adds more debt/);
    expect(await rows(page, 'Added')).toEqual([expect.stringContaining('new.ts')]);
    expect(await rows(page, 'Fixed')).toEqual([]);
  });

  test("gives an owner's or a rule's own headline figures", async () => {
    expect(await stats(await open(`${url}#owner=@design`))).toEqual([
      'Score change +6 from 0 to 6 in the changed files; +5 moved in from elsewhere',
      'Debt added 1 in 1 finding',
      'Debt fixed 0 in 0 findings',
      'Files changed 2 with debt, in 1 project',
    ]);
    expect((await stats(await open(`${url}#rule=TODO`)))[0]).toBe(
      'Score change 0 by the findings that pass the filters; −1 hidden',
    );
  });

  test('a file that debt moved out of has one change in all views', async () => {
    const page = await open(`${url}#view=files&q=from.ts`);
    expect(await rows(page, 'Changed files')).toEqual([expect.stringMatching(/ −5$/)]);
    await show(page, 'Overview');
    expect((await stats(page))[0]).toBe(
      'Score change −5 from 5 to 0 in the changed files; −5 moved elsewhere',
    );
  });

  test("explains each file's change, and leads from a rule to its files and their findings", async () => {
    const page = await open(`${url}#view=files`);
    expect(await rows(page, 'Changed files')).toEqual([
      'shop/src/cart.ts shop 0 5 5 0 +5',
      'ui/src/to.ts +5 moved in from elsewhere ui 0 5 0 0 +5',
      'ui/src/new.ts created; fails the gate ui 0 1 1 0 +1',
      'shop/src/api.ts −1 hidden shop 1 0 0 0 −1',
      'shop/src/from.ts −5 moved elsewhere shop 5 0 0 0 −5',
      'shop/src/legacy.ts shop 5 0 0 5 −5',
    ]);
    await page.getByLabel('Filter by rule').selectOption('ANY');
    expect(await rows(await settled(page), 'Changed files')).toEqual([
      'shop/src/cart.ts shop 5 0 +5',
      'shop/src/legacy.ts shop 0 5 −5',
    ]);
    await click(page, 'link', /legacy\.ts/);
    expect([await rows(page, 'Added'), await rows(page, 'Fixed')]).toEqual([
      [],
      ['shop/src/legacy.ts:1 let legacy: any; Untyped ANY 5'],
    ]);
  });
});

describe('a change that fails for three reasons, and moves a file to another project', () => {
  let url;
  beforeAll(() => {
    const more = [
      { id: 'OLD', title: 'Old call', debtScore: 3, text: 'old()', howTo: 'Call fresh.' },
      { id: 'KEY', title: 'Secret', severity: 'blocker', text: 'SECRET', howTo: 'Revoke it.' },
    ];
    const repo = repository({
      ...base,
      'debt.config.json': { ...config, fileRules: [...config.fileRules, ...more] },
      'api/project.json': { name: 'api' },
      'api/src/calls.ts': 'first(old());\nsecond(old());\n',
    })
      .write({
        'ui/src/button.ts': 'export {};\nlet size: any;\n',
        'ui/src/clean.ts': 'export const clean = 1;\n',
        'shop/src/cart.ts': 'export {};\n// debt-ignore-next-line OLD\npay(old());\n',
        'shop/src/key.ts': 'login(SECRET);\n',
      })
      .move('api/src/calls.ts', 'shop/src/calls.ts');
    url = dashboard(repo, ['compare', '--base', 'main'], 1);
  });

  test('a reason leads to its own figures, fixes included', async () => {
    const page = await open(url);
    await click(page, 'link', /^ui adds more debt .* 5 added, 1 fixed/);
    expect((await stats(page)).slice(0, 3)).toEqual([
      'Score change +4 by the findings that pass the filters',
      'Debt added 5 in 1 finding',
      'Debt fixed 1 in 1 finding',
    ]);
    expect(await rows(page, 'Fixed')).toEqual([expect.stringMatching(/button.ts:2 .* ui 1$/)]);
  });

  test('says how to fix a finding under a bare ignore comment', async () => {
    const page = await open(url);
    await click(page, 'link', /under an ignore comment/);
    expect(await text(card(page, 'How to fix'))).toContain('Call fresh.');
  });

  test("lists a blocker's finding, which has no score", async () => {
    const page = await open(url);
    expect((await rows(page, 'Added'))[0]).toContain('key.ts');
    await click(page, 'link', /A blocker allows none/);
    expect(await rows(page, 'Added')).toEqual([
      'shop/src/key.ts:1 login(SECRET); Secret KEY shop blocker fails',
    ]);
    expect(await text(card(page, 'How to fix'))).toContain('Revoke it.');
  });

  test('a project that a file left has one change in all views', async () => {
    const page = await open(`${url}#view=projects`);
    expect(await rows(page, 'By project')).toContain('api −6 moved elsewhere 0 0 −6');
    await click(page, 'link', 'api');
    expect(await stats(page)).toEqual([
      'Score change −6 from 6 to 0 in the changed files; −6 moved elsewhere',
      'Debt added 0 in 0 findings',
      'Debt fixed 0 in 0 findings',
      'Files changed 1 with debt, in 1 project',
    ]);
    await show(page, 'Files');
    expect(await rows(page, 'Changed files')).toEqual([
      'shop/src/calls.ts was api/src/calls.ts; −6 moved elsewhere api 6 0 0 0 −6',
    ]);
  });

  test('lists no file that has neither a score nor a finding', async () => {
    const files = await rows(await open(`${url}#view=files`), 'Changed files');
    expect(files.map((row) => /\w+\.ts/.exec(row)[0])).toEqual([
      'button.ts',
      'calls.ts',
      'cart.ts',
      'key.ts',
    ]);
  });

  test('a phone shows what each project added and fixed', async () => {
    const page = await open(`${url}#view=projects`, { width: 360 });
    expect(await rows(page, 'By project')).toContain('ui 5 1 +4');
  });
});

test('a change that touches nothing passes', async () => {
  const page = await open(dashboard(repository(base), ['compare', '--base', 'main']));
  expect(await views(page)).toEqual(['Overview']);
  expect(await rows(page, 'Gate passed')).toEqual(['No debt was added or fixed.']);
});
