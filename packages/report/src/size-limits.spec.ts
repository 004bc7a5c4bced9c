import { RULES, check, compare, finding, rule } from './fixtures/results';
import { countsCell, countsOf, describeCounts } from './html/model/counts';
import { render } from './render';

const SIZE = rule('SIZE', 'Long file', 1, { maxLines: 300 });
const rules = [...RULES, SIZE];
const long = finding('SIZE', 'shop/a.ts', undefined, { count: 120, maxLines: 300 });
const findings = [long, finding('TODO', 'shop/a.ts', 2)];

describe.each([check(findings, {}, rules), compare(findings, [], {}, rules)])('a $kind', (result) => {
  it.each(['standard', 'markdown', 'sarif', 'gitlab', 'github', 'unix'])(
    'says "lines over" in %s',
    async (format) => {
      for (const all of [false, true]) {
        const report = await render(result, format, { all });
        expect(report).toContain('120 lines over');
        expect(report).not.toMatch(/12[01] (more )?findings|×12[01]|\| 12[01] \| 12[01] \|/);
      }
    },
  );
});

it.each(['standard', 'markdown', 'sarif', 'github'])('calls an amount an amount in %s', async (format) => {
  const complex = finding('COMPLEX', 'shop/a.ts', 3, { count: 30, isAmount: true });
  const all = [rule('COMPLEX', 'Complex', 1, { isAmount: true })];
  for (const result of [check([complex], {}, all), compare([complex], [], {}, all)]) {
    const report = await render(result, format);
    expect(report).toContain('an amount of 30');
    expect(report).not.toMatch(/(30|29) (more )?findings|×30/);
  }
});

it('keeps findings and lines apart in a total', async () => {
  expect(await render(check(findings, {}, rules), 'standard')).toContain(
    '1 finding and 120 lines over in 1 of',
  );
});

it.each([
  [[], '0 findings', '0'],
  [[{ rule: { isAmount: true }, count: 30 }], 'an amount of 30', 'an amount of 30'],
  [[{ rule: SIZE, count: 1 }], '1 line over', '1 line over'],
  [
    [
      { rule: SIZE, count: 1200 },
      { rule: RULES[0], count: 3 },
    ],
    '3 findings and 1,200 lines over',
    '3 + 1,200 lines over',
  ],
])('words the counts of the dashboard: %#', (items, sentence, cell) => {
  expect([describeCounts(countsOf(items)), countsCell(countsOf(items))]).toEqual([sentence, cell]);
});
