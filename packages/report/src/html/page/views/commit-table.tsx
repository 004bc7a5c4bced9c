import type { VNode } from 'preact';
import type { History } from '../../data/page-data';
import { counted } from '../../model/format';
import { type CommitChange, periodExtent, periodName } from '../../model/periods';
import type { Range } from '../../model/timeline';
import { Card } from '../parts/card';
import { Badge, Delta } from '../parts/cells';
import { CommitLink } from '../parts/host-links';
import { Table } from '../parts/table';

interface Props {
  history: History;
  commits: CommitChange[];
  /** The line's change at each revision. */
  changes: number[];
  range: Range;
  /** The line that changed, unless it is the total. */
  of?: string;
}

const NAMED = 5;

function Unexamined({ history, indexes }: { history: History; indexes: number[] }): VNode {
  const names = indexes.slice(0, NAMED).map((index) => periodName(history, index));
  const more = indexes.length > NAMED ? ` and ${counted(indexes.length - NAMED, 'more period')}` : '';
  return (
    <p class="hint">
      Not examined: the commits of {names.join('; ')}
      {more}. One of them may outrank those below. Walk fewer periods, or with <code>--by commit</code>, to
      see them.
    </p>
  );
}

export function CommitTable({ history, commits, changes, range: [from, to], of }: Props): VNode {
  const inRange = (index: number): boolean => index > from && index <= to;
  const unexamined = history.unexamined.filter(inRange);
  // Such a period is ranked as a whole, so that no smaller change is taken for the largest.
  const periods = unexamined
    .map((index) => ({ index, hash: '', subject: periodExtent(history, index), change: changes[index] ?? 0 }))
    .filter(({ change }) => change !== 0);
  return (
    <Card
      title="Commits that moved the score"
      hint={`${of ? `${of}, in` : 'In'} the range of the chart. A merge stands for its branch.`}
    >
      {unexamined.length > 0 && <Unexamined history={history} indexes={unexamined} />}
      <Table
        id="commits"
        rows={[...commits.filter(({ index }) => inRange(index)), ...periods]}
        sort="-Change"
        pageSize={10}
        empty="No change in this range was traced to a commit."
        columns={[
          {
            title: 'Commit',
            kind: 'main',
            value: ({ subject }) => subject,
            cell: ({ hash, subject }) => (
              <>
                {hash ? <CommitLink hash={hash} /> : <Badge tone="warn">not examined</Badge>} {subject}
              </>
            ),
          },
          {
            title: 'Period',
            minor: true,
            value: ({ index }) => index,
            cell: ({ index }) => periodName(history, index),
          },
          {
            title: 'Change',
            kind: 'number',
            value: ({ change }) => change,
            cell: ({ change }) => <Delta value={change} />,
          },
        ]}
      />
    </Card>
  );
}
