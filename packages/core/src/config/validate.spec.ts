import { validateConfig } from './validate';

const validate = (fields) => () =>
  validateConfig('debt.config.ts', { fileRules: [{ id: 'R', title: 'R', debtScore: 1, ...fields }] });

test.each([
  [{ regex: ['a', '('] }, 'regex: Invalid regular expression'],
  [{ pattern: 'f((' }, 'pattern: "f((" is not valid'],
  [{ maxLines: 0 }, 'maxLines: expected at least 1, got 0.'],
  [{ maxLines: 9, text: 'a' }, 'maxLines: it works alone or with "pattern", not with "text".'],
  [{ maxLines: 9, matchRule: () => 1 }, 'maxLines: it works alone or with "pattern", not with "matchRule".'],
])('names the matcher that is wrong in %j', (fields, problem) => {
  expect(validate(fields)).toThrow(`debt.config.ts: fileRules[0] (R): ${problem}`);
});

test.each([{ maxLines: 9 }, { maxLines: 9, pattern: 'f()' }, { text: 'a', regex: 'b', pattern: 'f()' }])(
  'accepts %j',
  (fields) => expect(validate(fields)).not.toThrow(),
);
