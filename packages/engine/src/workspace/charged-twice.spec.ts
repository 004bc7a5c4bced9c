import { chargedTwice } from './charged-twice';

const any = (line, score = 2) => ({ rule: 'ANY', line, score });
const lint = (line, code = '@typescript-eslint/no-explicit-any', score = 1) => ({
  rule: 'LINT',
  line,
  code,
  score,
});

it('sums all files and pairs in one warning', () => {
  const stop = [{ rule: 'DEBUGGER', line: 4, score: 3 }, lint(4, 'lint/suspicious/noDebugger')];
  expect(
    chargedTwice([
      [any(1), lint(1), any(2)],
      [lint(3), any(3), ...stop],
    ]),
  ).toContain(
    "twice: 2 findings by ANY and LINT's @typescript-eslint/no-explicit-any; 1 finding by DEBUGGER and LINT's lint/suspicious/noDebugger. ",
  );
});

it.each([
  ['on another line', [[any(1), lint(2)]]],
  ['in another file', [[any(1)], [lint(1)]]],
  ['of another check', [[any(1), lint(1, 'no-unused-vars')]]],
  ['that costs nothing', [[any(1, 0), lint(1), any(2), lint(2, undefined, 0)]]],
])('says nothing of a finding %s', (_, files) => {
  expect(chargedTwice(files)).toBeUndefined();
});
