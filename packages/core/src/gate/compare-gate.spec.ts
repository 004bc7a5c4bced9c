import { rulesetOf } from '../config/ruleset.fixture';
import { checkGate } from './check-gate';
import { compareGate } from './compare-gate';

const rule = (id, rest = {}) => ({ id, title: id, debtScore: 1, text: id, ...rest });
const fileRules = [
  rule('A'),
  rule('BIG', { debtScore: 5 }),
  rule('ERROR', { severity: 'error' }),
  rule('INFO', { severity: 'info', debtScore: 9 }),
  rule('LONG', { text: undefined, maxLines: 10 }),
];
const rules = (gate = {}, nested = {}) => rulesetOf({ '': { fileRules, gate }, ...nested });

/** A finding is written `project RULE [count]`. */
function toGated(ruleset, text, rest = {}) {
  const [project, id, count = 1] = text.split(' ');
  const path = `${project}/src/file.ts`;
  const rule = ruleset.reportedRule(path, id);
  const score = count * rule.info.debtScore;
  return { path, project, rule, scope: ruleset.scopeOf(path), count: Number(count), score, ...rest };
}

async function reasons(ruleset, { added = [], fixed = [], kept = [], hidden = [], ...rest }) {
  const list = (texts, by = ruleset) => texts.map((text) => toGated(by, text));
  const scored = (by) => ({
    ruleset: by,
    before: list(fixed, by),
    after: list(added, by),
    everything: rest.everything ?? (async () => list([...added, ...kept], by)),
  });
  const gate = await compareGate({
    today: scored(ruleset),
    base: rest.baseRuleset && scored(rest.baseRuleset),
    added: list(added),
    fixed: list(fixed),
    hidden: hidden.map(([text, how]) => toGated(ruleset, text, how)),
    unscanned: [],
    isAccepted: ({ rule }) => rule.id === rest.accepts,
    ...rest,
  });
  expect(gate.passed).toBe(gate.reasons.length === 0);
  return gate.reasons;
}

describe('failOn', () => {
  const more = (added, fixed, note = '') => [
    `a adds more debt than it pays off: score ${added} added, ${fixed} fixed${note}.`,
  ];
  const apart = ', apart from rules of severity info';
  it.each([
    ['never', ['a BIG'], [], []],
    ['increase', ['a A'], [], more(1, 0)],
    ['increase', ['a A'], ['a A'], []],
    ['increase', ['a A 5'], ['a BIG'], []],
    ['increase', ['a BIG'], ['a A 4'], more(5, 4)],
    ['increase', ['a A'], ['b BIG'], more(1, 0)],
    ['increase', ['a A'], ['a INFO'], more(1, 0, apart)],
    ['increase', ['a A', 'a INFO'], [], more(1, 0, apart)],
    ['increase', ['a INFO'], [], []],
    ['new', ['a A'], ['a BIG'], ['a adds 1 finding, and its gate allows none.']],
    ['new', ['a LONG 120'], [], ['a adds 120 lines over, and its gate allows none.']],
    ['new', ['a INFO'], [], []],
    ['never', ['a ERROR'], ['a BIG'], ['a adds 1 finding of ERROR, whose severity is error.']],
  ])('%s, with %j added and %j fixed', async (failOn, added, fixed, expected) => {
    expect(await reasons(rules({ failOn }), { added, fixed })).toEqual(expected);
  });

  it("is a project's own, unless the caller gives one", async () => {
    const ruleset = rules({ failOn: 'increase' }, { b: { gate: { failOn: 'never' } } });
    const added = ['b A', 'a A'];
    expect(await reasons(ruleset, { added })).toEqual(more(1, 0));
    expect(await reasons(ruleset, { added, failOn: 'never' })).toEqual([]);
    expect(await reasons(ruleset, { added, failOn: 'new' })).toHaveLength(2);
  });
});

describe('budgets', () => {
  const ruleset = rules({ failOn: 'never', budget: 6 }, { a: { fileRules: [{ id: 'A', budget: 2 }] } });

  it.each([
    [{ added: ['a A'], kept: ['a A', 'ab A 4', 'a INFO'] }, []],
    [
      { added: ['b A'], kept: ['b A 6'] },
      ['The score is 7, over its budget of 6. This change raises it by 1.'],
    ],
    [
      { added: ['a A 2'], kept: ['a A'] },
      ['A has 3 findings in a, over its budget of 2. This change raises it by 2.'],
    ],
    [{ added: ['a A'], fixed: ['a A'], kept: ['a A 9'] }, []],
  ])('in compare, with %j', async (change, expected) => {
    expect(await reasons(ruleset, change)).toEqual(expected);
  });

  it('leave out what a change accepts, and nothing else', async () => {
    const change = { kept: ['b A 6'], accepts: 'BIG' };
    expect(await reasons(ruleset, { ...change, added: ['b BIG'] })).toEqual([]);
    expect(await reasons(ruleset, { ...change, added: ['b BIG', 'b A'] })).toHaveLength(1);
  });

  it('hold as the base has them in the change that raises them', async () => {
    const change = { added: ['b A'], kept: ['b A 6'], baseRuleset: ruleset };
    expect(await reasons(rules({ failOn: 'never', budget: 99 }), change)).toEqual([
      expect.stringMatching(/over its budget of 6.*by the base's config/),
    ]);
  });

  it.each([
    [6, ['The score is 7, over its budget of 6. This change raises it by 1.']],
    [7, []],
  ])(
    'fail a change that switches a check on only if the base kept them, with %i there',
    async (old, expected) => {
      // The base's settings find nothing in the files at hand, and today's one old finding.
      const found = (count) => [toGated(ruleset, `b A ${count}`)];
      const today = { ruleset, before: found(1), after: found(1), everything: async () => found(old + 1) };
      const base = {
        ruleset: rules({ failOn: 'never' }),
        before: [],
        after: [],
        everything: async () => found(old),
      };
      expect(await reasons(ruleset, { today, base })).toEqual(expected);
    },
  );

  it('need no full scan unless one is raised', async () => {
    const everything = () => Promise.reject(new Error('scanned'));
    expect(await reasons(ruleset, { fixed: ['a A'], everything })).toEqual([]);
  });

  it('fail a check, as does a deadline on the day after it', () => {
    const dated = rules({ budget: 1 }, { a: { fileRules: [{ id: 'A', deadline: '2030-01-01' }] } });
    const on = (day, text) => checkGate([toGated(dated, text)], dated.scopes, day).reasons;
    expect(on('2030-01-01', 'a A')).toEqual([]);
    expect(on('2030-01-02', 'a A')).toEqual(['A is past its deadline of 2030-01-01, with 1 finding left.']);
    expect(on('2030-01-02', 'b A 2')).toEqual(['The score is 2, over its budget of 1.']);
  });
});

describe('a strict gate', () => {
  const hidden = [['a A', { cause: 'path' }]];

  it.each([
    ['ignore', 'under an ignore comment that gives no reason'],
    ['generated', 'in a file that it marks as generated'],
    ['path', 'in a file that it moves out of sight'],
    ['config', 'and hides that by editing the config'],
  ])('fails a new finding that is hidden by %s', async (cause, words) => {
    const change = { hidden: [['a A', { cause }]] };
    expect(await reasons(rules({ failOn: 'new', strict: false }), change)).toEqual([]);
    expect(await reasons(rules(), change)).toEqual([expect.stringContaining(`a adds 1 finding ${words}`)]);
  });

  it.each([
    ['a reason', ['a A', { cause: 'ignore', hasReason: true }]],
    ['an info rule', ['a INFO', { cause: 'path' }]],
  ])('accepts %s', async (_, finding) => {
    expect(await reasons(rules(), { hidden: [finding], strict: true })).toEqual([]);
  });

  it('holds if either side has it, whatever a deeper config or the caller says', async () => {
    const strict = rules({ strict: true }, { a: { gate: { strict: false } } });
    expect(await reasons(strict, { hidden, strict: false })).toHaveLength(1);
    expect(await reasons(rules({ strict: false }), { hidden, baseRuleset: strict })).toHaveLength(1);
    expect(await reasons(rules({ strict: false }, { b: { gate: { strict: true } } }), { hidden })).toEqual(
      [],
    );
  });

  it.each([
    [{ gate: { failOn: 'never' } }],
    [{ fileRules: [{ id: 'A', severity: 'info' }] }],
    [{ fileRules: [{ id: 'A', debtScore: 0 }] }],
  ])('is not loosened by %j in the same change', async (config) => {
    const gate = { failOn: 'increase' };
    const change = { added: ['a A'], baseRuleset: rules(gate) };
    expect(await reasons(rules(gate, { a: config }), { ...change, strict: false })).toEqual([]);
    expect(await reasons(rules(gate, { a: config }), change)).toEqual([
      expect.stringMatching(/^a adds more debt .* by the base's config/),
    ]);
    expect(await reasons(rules(gate), { ...change, strict: true })).toHaveLength(1);
  });

  it('fails a file that can no longer be scanned', async () => {
    const unscanned = [{ path: 'a/big.ts', project: 'a' }];
    expect(await reasons(rules(), { unscanned, strict: false })).toEqual([]);
    expect(await reasons(rules(), { unscanned })).toEqual([expect.stringMatching(/^a\/big.ts can no/)]);
  });
});
