import { check, compare, failure, finding, gate, manyFindings, rule } from '../fixtures/results';
import { fullCompare } from '../fixtures/samples';
import { render } from '../render';

describe('GitHub annotations', () => {
  it('mark the gate, a changed config and each added line, from the repository root', async () => {
    expect(await render({ ...fullCompare, workspace: 'web' }, 'github')).toMatchInlineSnapshot(`
     "::error title=Debt gate failed::shop adds 1 finding of TS_IGNORE, whose severity is error.
     ::notice file=web/debt.config.ts,title=Debt config changed::This change edits the debt config, which can loosen the gate: web/debt.config.ts
     ::error file=web/shop/cart.ts,line=12,col=3,title=TS_IGNORE::Silenced type error (debt score 5)%0AThe compiler no longer checks this line.%0AHow to fix: Fix the type, or narrow it from \`unknown\`.
     ::notice file=web/shop/old.ts,title=LONG::Over 300 lines (debt score 8; hidden by a path that the rule does not cover)
     ::notice file=web/shop/tax.ts,line=4,col=3,title=TODO::Open note (debt score 1; hidden by an ignore comment)%0AHow to fix: Do it, or file a ticket.
     ::warning file=web/ui/button.tsx,line=7,col=3,title=TODO::Open note (debt score 1)%0AHow to fix: Do it, or file a ticket.
     Debt +4: 5 → 9 in 4 changed files.
     "
    `);
  });

  it('escape properties and messages', async () => {
    const rules = [rule('A:B,C', '100%', 1, { howTo: 'One: a, b\r\n::error::two' })];
    const [line] = (await render(check([finding('A:B,C', 'a,b:c%0A\n.ts')], {}, rules), 'github')).split(
      '\n',
    );
    expect(line).toBe(
      '::warning file=a%2Cb%3Ac%250A%0A.ts,title=A%3AB%2CC::100%25 (debt score 1)%0AHow to fix: One: a, b%0D%0A::error::two',
    );
  });

  it('are ten of each level, with those that fail the gate first, and count the rest', async () => {
    const failures = Array.from({ length: 30 }, () => failure('It adds debt.', ['project-77'], ['TODO']));
    const text = await render(compare(manyFindings(400), [], { gate: gate(...failures) }), 'github');
    for (const level of ['error', 'warning', 'notice']) {
      expect(text.match(new RegExp(`^::${level} `, 'gm'))).toHaveLength(10);
    }
    expect(text).toMatch(
      /^::error title=Debt gate failed::.*%0A… and 20 more reasons\n::warning file=project-77\//,
    );
    expect(text).toMatch(/\n371 more findings left out: GitHub shows 10 annotations of each level.\n$/);
  });

  it('leave one plain line when there is nothing to mark', async () => {
    expect(await render(check([]), 'github')).toBe('Debt score 0. No findings in 10 files, at 1a2b3c4d.\n');
  });
});
