import { definePreset } from './define-preset';
import { TESTS } from './paths';

const include = TESTS;
const file = 'example.spec.ts';

/** It takes a title or a body, unlike `test.skip(isMobile)` or a `fit(points)` of the product. */
const TEST_ARGUMENTS = {
  kind: 'arguments',
  has: {
    any: [
      { nthChild: 1, any: [{ kind: 'string' }, { kind: 'template_string' }] },
      { nthChild: 2, any: [{ kind: 'arrow_function' }, { kind: 'function_expression' }] },
    ],
  },
};

/** A body that is a name or a call, as in `it.skip(name, run)`. Playwright's `test.skip(isMobile, reason)` looks the same. */
const ANY_BODY = {
  kind: 'arguments',
  has: { nthChild: 2, any: [{ kind: 'identifier' }, { kind: 'call_expression' }] },
};
const VARIANT = { kind: 'property_identifier', regex: '^(each|for|concurrent|sequential|failing|fails)$' };
const RUNNERS = 'it|test|describe|context|suite';

const modified = (runners: string, modifier: string): Record<string, unknown> => ({
  kind: 'member_expression',
  regex: `^(${runners})([.][a-z]+)*\\.${modifier}$`,
});

const named = (names: string): Record<string, unknown> => ({ kind: 'identifier', regex: `^(${names})$` });

const before = (...any: object[]): Record<string, unknown> => ({ precedes: { stopBy: 'end', any } });

export const preset = definePreset(
  'testing',
  [
    {
      id: 'FOCUSED_TEST',
      title: 'Focused test',
      debtScore: 10,
      description: 'While one test is focused, the others around it do not run.',
      howTo: 'Remove `.only`, or the `f` of `fit` and `fdescribe`.',
      include,
      pattern: {
        any: [
          { ...modified(RUNNERS, 'only'), ...before({ kind: 'arguments' }, VARIANT) },
          { ...named('fit|fdescribe'), ...before(TEST_ARGUMENTS, VARIANT) },
        ],
      },
      // A file that imports `fit` may not import `it`.
      fix: ([name = '']) => (name.endsWith('.only') ? name.slice(0, -'.only'.length) : undefined),
      examples: {
        file,
        fix: [["test.describe.serial.only('cart', run);", "test.describe.serial('cart', run);"]],
        match: [
          "it.only('adds', () => {});",
          "fdescribe('cart', () => {});",
          "test.only.each([1])('adds', () => {});",
          'it.only(name, fakeAsync(run));',
          "test.describe.serial.only('cart', () => {});",
          "test.only.concurrent('adds', run);",
          "it.only.for([1])('adds', run);",
        ],
        noMatch: ["// it.only('adds', () => {});", 'fit(points, box);', 'expect(context.only).toBe(true);'],
      },
    },
    {
      id: 'SKIPPED_TEST',
      title: 'Skipped test',
      debtScore: 4,
      description: 'It checks nothing, and falls further behind the code with every change.',
      howTo: 'Repair the test and run it again, or delete it.',
      include,
      pattern: {
        any: [
          { ...modified(RUNNERS, '(skip|fixme)'), ...before(TEST_ARGUMENTS, VARIANT) },
          { ...modified('it|describe|test[.]describe', '(skip|fixme)'), ...before(ANY_BODY) },
          { ...named('xit|xtest|xdescribe'), ...before({ kind: 'arguments' }, VARIANT) },
        ],
      },
      examples: {
        file,
        match: [
          "it.skip('adds', () => {});",
          "xit('adds', () => {});",
          "test.describe.serial.skip('cart', () => {});",
          'it.skip(name, run);',
          "test.fixme('pays', async () => {});",
        ],
        noMatch: [
          "test.skip(isMobile, 'No hover');",
          'test.skip(isMobile, reason);',
          "test.fixme(isMobile, 'No hover');",
          "process.exit('done');",
        ],
      },
    },
    {
      id: 'FIXED_WAIT',
      title: 'Fixed wait in a browser test',
      debtScore: 3,
      description: 'It is too long on a fast machine and too short on a slow one.',
      howTo: 'Wait for what the test needs: an element, a response, or an assertion that retries.',
      include,
      pattern: {
        any: [
          { pattern: '$PAGE.waitForTimeout($TIME)' },
          { pattern: 'browser.pause($TIME)' },
          { pattern: 'browser.sleep($TIME)' },
          { pattern: 'cy.wait($TIME)', has: { field: 'arguments', has: { kind: 'number' } } },
        ],
      },
      examples: {
        file,
        match: ['await page.waitForTimeout(500);', 'cy.wait(1000);'],
        noMatch: ["cy.wait('@getUser');", '// cy.wait(1000);'],
      },
    },
  ],
  { readsTests: true },
);
