import { RULES, check, compare, failure, finding, gate, manyFindings, rule } from '../fixtures/results';
import { render } from '../render';

const rules = [...RULES, rule('LINT', 'Lint error', 0, { severity: 'blocker' })];
const message = `${'This message is long. '.repeat(8)}Add react.`;
const blocked = { ...finding('TODO', 'shop/package.json', 3), rule: 'LINT', score: 0, message };
const rest = { gate: gate({ ...failure('shop has a blocker.', ['shop'], ['LINT']), kind: 'blocker' }) };

it.each(['standard', 'markdown'] as const)(
  'shows a blocker whole and without a score in %s',
  async (format) => {
    const reports = [
      check([...manyFindings(500), blocked], rest, rules),
      compare([blocked], [], rest, rules),
    ];
    for (const result of reports) {
      const text = await render(result, format);
      expect(text).toMatch(/shop\/package.json:3[^]*Add\s+react/);
      expect(text).not.toMatch(/1 finding, (score )?0|score 0 added/);
    }
  },
);
