import type { VNode } from 'preact';
import type { History } from '../../data/page-data';
import { type CommitChange, periodName } from '../../model/periods';
import type { Range } from '../../model/timeline';
import { Card } from '../parts/card';
import { Delta } from '../parts/cells';
import { CommitLink } from '../parts/host-links';
import { Table } from '../parts/table';

interface Props {
  history: History;
  commits: CommitChange[];
  range: Range;
  /** The line that changed, unless it is the total. */
  of?: string;
}

export function CommitTable({ history, commits, range: [from, to], of }: Props): VNode {
  return (
    <Card
      title="Commits that moved the score"
      hint={`${of ? `${of}, in` : 'In'} the range of the chart. A merge stands for its branch.`}
    >
      <Table
        id="commits"
        rows={commits.filter(({ index }) => index > from && index <= to)}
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
                <CommitLink hash={hash} /> {subject}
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
