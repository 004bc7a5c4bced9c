import { check, failure, finding, gate, manyFindings } from '../fixtures/results';
import { fullCheck } from '../fixtures/samples';
import { render } from '../render';

const large = check(manyFindings(5000));

describe('the standard check report', () => {
  it('goes from the score to each line, and ends with the gate and the total', async () => {
    expect(await render(fullCheck, 'standard')).toMatchInlineSnapshot(`
     "Debt score 15 · store
     4 findings in 2 of 12 files, at 1a2b3c4d with uncommitted changes

     Projects
       14  93%  ━━━━━━━━━━━━  shop
        1   7%  ━             ui

     Rules
        8  53%  ━━━━━━━━━━━━  LONG       Over 300 lines
        5  33%  ━━━━━━━╸      TS_IGNORE  Silenced type error
        2  13%  ━━━           TODO ×2    Open note

     Owners
       14  93%  ━━━━━━━━━━━━  @acme/shop
        1   7%  ━             (unowned)

     Migrations
       Move to TypeScript  ████████░░░░  66.6% done, 1 left

     Files
       14  LONG       shop/cart.ts
           TS_IGNORE  shop/cart.ts:12
           TODO       shop/cart.ts:40
        1  TODO       ui/button.tsx:7

     Gate failed
       ✖ TODO has 2 findings, over its budget of 1.
       How to fix TODO: Do it, or file a ticket.

     Not counted: 1 finding under debt-ignore-next-line, 1 skipped file.
     Total score: 15
     "
    `);
  });

  it('is two lines when there is no debt', async () => {
    const text = await render(check([], { revision: null }), 'standard');
    expect(text).toBe('Debt score 0\nNo findings in 10 files\n');
  });

  it('cuts 5,000 findings in 500 projects to one page, and says how to see the rest', async () => {
    const text = await render(large, 'standard');
    expect(text.split('\n').length).toBeLessThan(50);
    expect(text).toContain('… and 492 more projects');
    expect(text).toContain('  16  project-0/src/file-0.ts:3\n      LONG, TS_IGNORE, LOG, TODO\n');
    expect(text).toContain('… and 1240 more files');
    expect(text).toMatch(/`nx-debt check --all` shows everything.\nTotal score: 20000\n$/);
  });

  it('lists every file with its rules, scores and lines under all, then the total', async () => {
    const text = await render(large, 'standard', { all: true });
    expect(text.match(/file-\d+\.ts/g)).toHaveLength(1250);
    expect(text.slice(text.indexOf('  16  project-249/src/file-1249.ts'), text.indexOf('\nProjects')))
      .toMatchInlineSnapshot(`
     "  16  project-249/src/file-1249.ts:4999
           8  LONG       Over 300 lines, line 4999
           5  TS_IGNORE  Silenced type error, line 4997
           2  LOG        Stray log, line 5000
           1  TODO       Open note, line 4998
     "
    `);
    expect(text).not.toMatch(/more|--all/);
    expect(text).toMatch(/\nTotal score: 20000\n$/);
  });

  it('lists as many files as limitTop left, with the whole total', async () => {
    const limited = { ...large, projects: [], files: large.files.slice(0, 25) };
    const text = await render(limited, 'standard', { limitTop: 25 });
    expect(text.match(/file-\d+\.ts/g)).toHaveLength(25);
    expect(text).toMatch(/… and 1225 more files\n\n.*\nTotal score: 20000\n$/);
  });

  it('leaves out projects and owners that would only repeat the total', async () => {
    const projects = [{ name: 'app', root: '.', score: 15 }];
    const text = await render(
      { ...fullCheck, projects, owners: [{ name: '(unowned)', score: 15 }] },
      'standard',
    );
    expect(text).not.toMatch(/Projects|Owners/);
  });

  it.each([false, true])('shows what a tool said about a finding (all: %s)', async (all) => {
    const result = check([finding('TODO', 'ui/README.md', undefined, { message: 'The file is missing.' })]);
    expect(await render(result, 'standard', { all })).toMatch(/TODO .*\n +The file is missing.\n/);
  });

  it('writes paths that open from the folder the user is in', async () => {
    expect(await render(fullCheck, 'standard', { pathPrefix: '../../' })).toContain(
      ' ../../shop/cart.ts:12\n',
    );
  });

  it('clips titles to the screen, but never a path', async () => {
    const path = `shop/${'deep/'.repeat(20)}cart.ts`;
    const result = check([finding('TS_IGNORE', path, 3)]);
    result.rules[0].title = 'A very long title. '.repeat(10);
    const lines = (await render(result, 'standard', { columns: 60 })).split('\n');
    expect(lines.filter((line) => line.length > 60 && !line.includes(path))).toEqual([]);
    expect(lines.join('\n')).toContain(`${path}:3`);
  });

  it('aligns after wide and combining characters', async () => {
    const result = check(
      ['決済/a.ts', 'cafe\u0301/a.ts', 'shop/a.ts'].map((path) => finding('TODO', path, 1)),
    );
    result.adoption = result.projects.map(({ name }) => ({ id: name, label: name, debt: 1, adopted: 0 }));
    const text = await render(result, 'standard');
    for (const { name } of result.projects) expect(text).toContain(`\n  ${name}  ░`);
  });

  it('explains a rule once, however many reasons name it', async () => {
    const failures = Array.from({ length: 500 }, (_, index) => failure(`Reason ${index}.`, [], ['TODO']));
    const text = await render({ ...large, gate: gate(...failures) }, 'standard');
    expect(text).toContain(
      '  ✖ Reason 9.\n  … and 490 more reasons\n  How to fix TODO: Do it, or file a ticket.\n\n',
    );
  });
});

describe('filesOnly', () => {
  it('lists every file with its score', async () => {
    expect(await render({ ...fullCheck, gate: gate() }, 'filesOnly')).toBe(
      '14  shop/cart.ts\n 1  ui/button.tsx\n\nTotal score: 15\n',
    );
    expect((await render(large, 'filesOnly')).match(/file-\d+\.ts/g)).toHaveLength(1250);
  });

  it('says why the run fails', async () => {
    expect(await render(fullCheck, 'filesOnly')).toContain('over its budget of 1.');
  });
});

describe('noMatchRules', () => {
  it('lists the rules without findings', async () => {
    expect(await render({ ...fullCheck, gate: gate() }, 'noMatchRules')).toBe(
      '1 of 4 rules matched nothing in 12 files\n  LOG  Stray log\n',
    );
  });

  it('says so when there is none', async () => {
    expect(await render(large, 'noMatchRules')).toBe('Every rule has findings.\n');
  });
});
