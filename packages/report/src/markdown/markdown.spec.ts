import { check, compare, failure, finding, gate, manyFindings, rule, walk } from '../fixtures/results';
import { fullCheck, fullCompare, fullWalk } from '../fixtures/samples';
import { render, renderStepSummary } from '../render';

const numbersIn = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map((match) => Number(match[1]));

describe('the Markdown report', () => {
  it.each([fullCheck, fullCompare, fullWalk])('of a $kind', async (result) => {
    expect(await render(result, 'markdown')).toMatchSnapshot();
  });

  it('is a verdict and one line when nothing changed', async () => {
    expect(await render(compare([]), 'markdown')).toMatchInlineSnapshot(`
     "<!-- nx-debt -->
     ## ✅ Debt unchanged: gate passed

     From main (1a2b3c4d) to the work tree: no file that the rules cover has changed.
     "
    `);
  });

  it("accounts for all of a project's change", async () => {
    const projects = [{ name: 'ui', before: 1, after: 6, delta: 5, added: 4, fixed: 1 }];
    const text = await render(compare([], [], { projects }), 'markdown');
    expect(text).toContain('| Score fixed | Moved or hidden | Change |');
    expect(text).toContain('| `ui` | 4 | 1 | +2 | **+5** |');
  });

  it('gives paths from the repository root', async () => {
    const text = await render({ ...fullCompare, workspace: 'web' }, 'markdown');
    expect(text).toContain('`web/shop/cart.ts:12`');
    expect(text).toContain('`web/debt.config.ts`');
    expect(text).not.toMatch(/`(shop|ui)\//);
  });

  it('folds a long list away without cutting it', async () => {
    const added = Array.from({ length: 40 }, (_, index) => finding('TODO', 'ui/a.ts', index + 1));
    const text = await render(compare(added), 'markdown');
    expect(text).toContain('- `ui/a.ts:5`\n\n<details><summary>35 more lines</summary>\n\n- `ui/a.ts:6`');
    expect(text).toContain('`ui/a.ts:40`');
    expect(text).not.toContain('left out');
  });
});

describe('past its limit', () => {
  const large = compare(manyFindings(20_000), [], {
    gate: gate(failure('project-499 adds debt.', ['project-499'], ['TODO'])),
  });

  it.each([
    ['a comment', () => render(large, 'markdown'), 65_536],
    ['a step summary', () => renderStepSummary(large), 2 ** 20],
  ])('%s keeps its totals and counts what it left out', async (_, write, limit) => {
    const text = await write();
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(limit);
    expect(Buffer.byteLength(text)).toBeGreaterThan(limit / 2);
    expect(text).toMatch(/^<!-- nx-debt -->\n## ❌ Debt \+80000: gate failed\n/);
    expect(text).toContain('### Added: 20000 findings, +80000');
    expect(/^- `(.*?)\//m.exec(text)[1]).toBe('project-499');
    const left = numbersIn(text, /_(\d+) more lines left out._/g).reduce((a, b) => a + b);
    expect(text.match(/compute\(\)/g).length + left).toBe(20_000);
    expect(text.split('<details>').length).toBe(text.split('</details>').length);
  });

  it('fits whatever the number of rules and the length of their texts', async () => {
    const endless = '決|`'.repeat(5000);
    const rules = Array.from({ length: 60 }, (_, index) =>
      rule(`R${index}`, endless, 1, { description: endless, howTo: endless }),
    );
    const findings = rules.map(({ id }) => finding(id, `a/${endless}`, 1, { text: endless }));
    const rest = { name: endless, warnings: Array(60).fill(endless) };
    const counts = Object.fromEntries(rules.map(({ id }) => [id, [2, 1]]));
    for (const result of [
      check(findings, rest, rules),
      compare(findings, [], rest, rules),
      walk(counts, rest, undefined, rules),
    ]) {
      const text = await render(result, 'markdown');
      expect(text.length).toBeLessThanOrEqual(65_536);
      expect(text).toMatch(/_\d+ more rules left out._/);
    }
  });

  it('counts the files that --limit-top dropped', async () => {
    const text = await render({ ...fullCheck, files: fullCheck.files.slice(0, 1) }, 'markdown');
    expect(text).toContain('_1 more file left out._');
  });
});
