import { forecast } from './forecast';

/** One revision a day from 1 January 2024, with these counts of the rules A and B. */
const history = (a, b = []) =>
  a.map((count, day) => {
    const rules = [
      { id: 'A', count, score: count },
      ...(b[day] === undefined ? [] : [{ id: 'B', count: b[day], score: b[day] }]),
    ];
    return { date: new Date(Date.UTC(2024, 0, day + 1)).toISOString(), rules, score: count + (b[day] ?? 0) };
  });

it.each([
  ['a steady fall', [10, 9, 8, 7, 6], '2024-01-11', '2024-01-11'],
  ['a fall that speeds up', [10, 10, 10, 10, 6], '2024-01-11', '2024-01-06'],
  ['a fall that has stopped', [10, 6, 6, 6, 6], '2024-01-11', null],
  ['a rise that has turned', [2, 4, 6, 8, 6], null, '2024-01-08'],
  ['no change', [3, 3], null, null],
  ['one revision', [3], null, null],
  ['a debt that is paid off', [4, 2, 0, 0], '2024-01-03', '2024-01-03'],
  ['a rule that never matched', [0, 0], null, null],
])('forecasts %s', (_, counts, average, recent) => {
  const days = { remaining: counts.at(-1), average, recent };
  expect(forecast(history(counts), [{ id: 'A' }])).toEqual([
    { rule: null, ...days },
    { rule: 'A', ...days },
  ]);
});

it('says whether each pace meets a deadline', () => {
  const [, rule] = forecast(history([10, 10, 10, 10, 6]), [{ id: 'A', deadline: '2024-01-06' }]);
  expect(rule.deadline).toEqual({ date: '2024-01-06', average: false, recent: true });
});

it.each([
  ['the commit that paid the last', -3, '2024-01-06', true],
  ['its revision, if the commits explain only a part', -1, '2024-01-31', false],
])('dates a debt that is paid off by %s', (_, last, day, isMet) => {
  const commit = (date, score) => ({ date, delta: score, rules: [{ name: 'A', score }] });
  const [before, after] = history([4, 0]);
  const commits = [commit('2024-01-03', -1), commit('2024-01-06', last), commit('2024-01-20', 0)];
  const revisions = [before, { ...after, date: '2024-01-31', commits }];
  expect(forecast(revisions, [{ id: 'A', deadline: '2024-01-10' }])).toMatchObject([
    { average: day },
    { average: day, recent: day, deadline: { average: isMet } },
  ]);
});

it("does not take the start of a rule's tracking for a rise", () => {
  const [total] = forecast(history([10, 8, 6], [undefined, undefined, 14]), [{ id: 'A' }, { id: 'B' }]);
  expect(total).toMatchObject({ remaining: 20, average: '2024-01-13' });
});
