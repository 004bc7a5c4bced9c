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

/** The `it.modifier` or alias in a call that declares a test or a suite. */
const declaration = (modifier: string, aliases: string[]): Record<string, unknown> => ({
  any: [
    { kind: 'member_expression', regex: `^(it|test|describe|context|suite)([.][a-z]+)?\\.${modifier}$` },
    ...aliases.map((pattern) => ({ pattern })),
  ],
  precedes: { stopBy: 'end', any: [TEST_ARGUMENTS, { kind: 'property_identifier', regex: '^each$' }] },
});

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
      pattern: declaration('only', ['fit', 'fdescribe']),
      examples: {
        file,
        match: [
          "it.only('adds', () => {});",
          "fdescribe('cart', () => {});",
          "test.only.each([1])('adds', () => {});",
        ],
        noMatch: ["// it.only('adds', () => {});", 'fit(points);'],
      },
    },
    {
      id: 'SKIPPED_TEST',
      title: 'Skipped test',
      debtScore: 4,
      description: 'It checks nothing, and falls further behind the code with every change.',
      howTo: 'Repair the test and run it again, or delete it.',
      include,
      pattern: declaration('skip', ['xit', 'xtest', 'xdescribe']),
      examples: {
        file,
        match: [
          "it.skip('adds', () => {});",
          "xit('adds', () => {});",
          "test.describe.skip('cart', () => {});",
        ],
        noMatch: ["test.skip(isMobile, 'No hover');", "process.exit('done');"],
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
