import { RULES, walk } from '../fixtures/results';
import { fullWalk } from '../fixtures/samples';
import { render } from '../render';

describe('the standard walk report', () => {
  it('shows the trend, both paces, deadlines and gaps', async () => {
    expect(await render(fullWalk, 'standard')).toMatchInlineSnapshot(`
     "Debt score 52, down 64 (55%) since 2025-01-01
     5 revisions, up to 1a2b3c4d of 2025-05-01

       116 ┤██████
           │██████
           │██████▁▁▁▁▁▁
           │████████████
        51 ┤████████████▃▃▃▃▃▃▁▁▁▁▁▁▂▂▂▂▂▂
            2025-01-01          2025-05-01

     Revisions  newest first
       revision  date        score  change
       v5        2025-05-01     52      +1
       v4        2025-04-01     51      -3
       v3        2025-03-01     54     -24
       v2        2025-02-01     78     -38
       v1        2025-01-01    116

     Projects
                    score  change
       shop  ▆▅▄▂▁     40     -60
       ui    ··▁▄▆     16      +8

     Forecast  the day each score reaches zero
                         score  change  average pace  recent pace
       Total      ▆▃▁▁▁     52     -64  2025-07-31    not falling
       TS_IGNORE  ▆▃▁▁▁     45     -55  2025-08-07    not falling
       TODO       ··▁▄▆      7      +3  not falling   not falling
       LONG       ▆▄▁▁▁      0     -16  at zero       at zero

     Migrations
                                             average pace  recent pace
       Move to TypeScript  40% done, 6 left  2025-10-28    2025-10-28

     Deadlines
       ✖ TS_IGNORE by 2025-12-31: met at the average pace, missed at the recent pace

     Gaps
       This clone is shallow: its history ends at 1a2b3c4d. Run
       \`git fetch --unshallow\` for the rest.
       TODO is tracked, and in the total, from 2025-03-01. That step is no change.
     "
    `);
  });

  it('gives no forecast from one revision', async () => {
    expect(await render(walk({ TODO: [3] }), 'standard')).toBe(
      'Debt score 3\n1 revision, 1a2b3c4d: a trend takes two or more\n',
    );
  });

  it('names each commit by its subject when it walks commits', async () => {
    const text = await render(
      walk({ TODO: [3, 2] }, { by: 'commit' }, () => ({ name: '1a2b3c4' })),
      'standard',
    );
    expect(text).toMatch(/^ {2}1a2b3c4 +2025-02-01 +2 +-1 {2}Release 2$/m);
  });

  it('labels both days of a week, and names the commit that moved its score, not its last one', async () => {
    const lists = { rules: [], projects: [], owners: [], packages: [] };
    const commits = [
      { hash: 'aaaaaaaaaa', subject: 'Tidy', delta: -1, ...lists },
      { hash: 'bbbbbbbbbb', subject: 'Rush', delta: 5, ...lists },
    ];
    const weeks = [{ name: '2024-12-30' }, { name: '2025-01-27', commits }];
    const result = walk({ TODO: [3, 7] }, { by: 'week' }, (index) => weeks[index]);
    expect(await render(result, 'standard')).toContain(
      [
        '  week of     last commit  score  change  moved it most',
        '  2025-01-27  2025-02-01       7      +4  +5 bbbbbbbb Rush',
        '  2024-12-30  2025-01-01       3',
      ].join('\n'),
    );
    expect(await render(result, 'markdown')).toMatch(/Week of \| Last commit [^]*5 bbbbbbbb Rush/);
  });

  it('draws no chart of a flat history', async () => {
    const text = await render(walk({ TODO: [3, 3, 3] }), 'standard');
    expect(text).toContain('Debt score 3, the same as on 2025-01-01\n');
    expect(text).toMatch(/Total +▁▁▁ +3 +0 {2}not falling +not falling/);
    expect(text).not.toContain('┤');
  });

  it('does not take the time before any rule was tracked for a score of zero', async () => {
    const text = await render(walk({ TODO: [null, 10, 5], LONG: [null, null, null] }), 'standard');
    expect(text).toContain('Debt score 5, down 5 (50%) since 2025-02-01\n');
    expect(text).toMatch(/v1 +2025-01-01 +·/);
    expect(text).toContain('LONG is not tracked yet.');
  });

  it('does not call a rule without a score done while it has findings', async () => {
    const free = RULES.map((rule) => ({ ...rule, debtScore: 0 }));
    const text = await render(walk({ TODO: [4, 5] }, {}, undefined, free), 'standard');
    expect(text).toMatch(/TODO .* not falling/);
  });

  it.each([40, 80, 120])('fits 2,000 revisions into %i columns', async (columns) => {
    const falling = Array.from({ length: 2000 }, (_, index) => 2100 - index);
    const lines = (await render(walk({ TODO: falling }), 'standard', { columns })).split('\n');
    expect(lines.length).toBeLessThan(36);
    expect(lines).toContain('  … and 1990 more revisions');
    expect(lines.find((line) => line.includes('101 ┤'))).toMatch(/█.*▁$/);
    expect(lines.filter((line) => line.includes('┤') && line.length > columns)).toEqual([]);
  });
});
