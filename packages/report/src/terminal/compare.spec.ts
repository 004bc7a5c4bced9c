import { HASH, compare, failure, finding, gate, manyFindings } from '../fixtures/results';
import { fullCheck, fullCompare } from '../fixtures/samples';
import { render, renderProjectFailure } from '../render';

describe('the standard compare report', () => {
  it('shows every kind of change, and ends with what needs action', async () => {
    expect(await render(fullCompare, 'standard')).toMatchInlineSnapshot(`
     "Debt +4  ✖ gate failed
     From main (1a2b3c4d) to the work tree

     Projects
       +5  shop  score 5 added, 0 fixed  ✖ fails
       -1  ui    score 1 added, 2 fixed

     Owners
       +5  @acme/shop

     Less debt  1 file
       -2  2 → 0  ui/icon.tsx

     Same debt  1 file
       3  ui/link.tsx (renamed from ui/anchor.tsx)

     More debt  2 files
       +5  0 → 5  shop/cart.ts
       +1  0 → 1  ui/button.tsx

     Fixed  2 findings, -2
       TODO  Open note  2 findings, score 2
         ui/icon.tsx:3
         ui/icon.tsx:9

     Newly ignored  1 finding, hidden by an ignore comment
       TODO  Open note  1 finding, score 1
         shop/tax.ts:4

     Moved out of scope  1 finding, hidden by a path that the rule does not cover
       LONG  Over 300 lines  1 finding, score 8
         shop/old.ts

     Moved into scope  1 finding, now scored, but not added
       LOG  Stray log  1 finding, score 2  info
         shop/new.ts:1

     Added  2 findings, +6
       TS_IGNORE  Silenced type error  1 finding, score 5  error
         The compiler no longer checks this line.
         shop/cart.ts:12  // @ts-ignore
         How to fix: Fix the type, or narrow it from \`unknown\`.

       TODO  Open note  1 finding, score 1
         ui/button.tsx:7  // TODO: focus ring
         How to fix: Do it, or file a ticket.

     ! This change edits the debt config, which can loosen the gate:
       debt.config.ts

     Gate failed
       ✖ shop adds 1 finding of TS_IGNORE, whose severity is error.
       To accept this debt, add \`Debt-Accept: RULE -- reason\` to a commit message.

     Debt +4: 5 → 9 in 4 changed files.
     "
    `);
  });

  it('says when nothing changed', async () => {
    const result = compare([], [], { base: { ref: HASH, hash: HASH }, head: { ref: 'index', hash: null } });
    expect(await render(result, 'standard')).toMatchInlineSnapshot(`
     "Debt unchanged  ✔ gate passed
     From 1a2b3c4d to the index

     Debt unchanged: no file that the rules cover has changed.
     "
    `);
  });

  it('keeps the lines that fail the gate when it cuts', async () => {
    const added = [...manyFindings(5000), finding('TODO', 'last/a.ts', 1)];
    const result = compare(added, [], { gate: gate(failure('last adds debt.', ['last'], ['TODO'])) });
    const text = await render(result, 'standard');
    expect(text.split('\n').length).toBeLessThan(75);
    expect(text).toMatch(/Projects\n.* last .*✖ fails\n/);
    expect(text).toMatch(/Added {2}5001 findings, \+20001\n {2}TODO .*\n {4}last\/a.ts:1\n/);
    expect(text).toContain('`nx-debt compare --all`');
  });

  it('lists every added line under all', async () => {
    const text = await render(compare(manyFindings(400)), 'standard', { all: true });
    expect(text.match(/compute\(\)/g)).toHaveLength(400);
    expect(text).not.toContain('… and');
  });

  it('sums the findings of one line, and shows what a tool said in place of the source', async () => {
    const twice = finding('TODO', 'ui/a.ts', 1, { text: 'let a;', message: 'a is unused' });
    expect(await render(compare([twice, twice]), 'standard')).toContain('    ui/a.ts:1 ×2  a is unused\n');
  });

  it('puts the source under a path that leaves it no room', async () => {
    const path = `ui/${'x'.repeat(70)}.ts`;
    const text = await render(compare([finding('TODO', path, 1, { text: '// TODO: later' })]), 'standard');
    expect(text).toContain(`    ${path}:1\n      // TODO: later\n`);
  });
});

it("leaves a file without a score out of filesOnly, unless it has a blocker's finding", async () => {
  const files = ['clean.ts', 'key.ts'].map((path) => ({ path, status: 'changed', before: 0, after: 0 }));
  const result = { ...fullCompare, files, added: [{ ...fullCompare.added[0], path: 'key.ts', score: 0 }] };
  expect((await render(result, 'filesOnly')).match(/\w+\.ts/g)).toEqual(['key.ts']);
});

it('lists the changed files for filesOnly', async () => {
  expect(await render({ ...fullCompare, gate: gate() }, 'filesOnly')).toMatchInlineSnapshot(`
   "5  +5  shop/cart.ts
   1  +1  ui/button.tsx
   0  -2  ui/icon.tsx
   3   0  ui/link.tsx

   Hidden: 2 findings.
   Debt +4: 5 → 9 in 4 changed files.
   "
  `);
});

describe('the text of a failed task', () => {
  it("holds the project's reasons, the lines behind them and how to fix them", async () => {
    expect(await renderProjectFailure(fullCompare, 'shop')).toMatchInlineSnapshot(`
     "✖ shop adds 1 finding of TS_IGNORE, whose severity is error.

       TS_IGNORE  Silenced type error  1 finding, score 5  error
         The compiler no longer checks this line.
         shop/cart.ts:12  // @ts-ignore
         How to fix: Fix the type, or narrow it from \`unknown\`.
     "
    `);
  });

  it('leaves out other projects and other rules in a check', async () => {
    expect(await renderProjectFailure(fullCheck, 'shop')).toMatchInlineSnapshot(`
     "✖ TODO has 2 findings, over its budget of 1.

       TODO  Open note  1 finding, score 1
         shop/cart.ts:40
         How to fix: Do it, or file a ticket.
     "
    `);
  });

  it('says how to fix a budget that moved code has raised', async () => {
    const result = compare([], [], { gate: gate(failure('Over budget.', ['ui'], ['TODO'])) });
    expect(await renderProjectFailure(result, 'ui')).toBe(
      '✖ Over budget.\n\n  How to fix TODO: Do it, or file a ticket.\n',
    );
  });

  it('is empty for a project that passes', async () => {
    expect(await renderProjectFailure(fullCompare, 'ui')).toBe('');
  });
});
