import type { Forecast, RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import type { History, Snapshot } from '../../data/page-data';
import { countsOf } from '../../model/counts';
import { day } from '../../model/format';
import { Card } from '../parts/card';
import { Badge, RuleName } from '../parts/cells';
import { findingsColumn } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

interface Props {
  rules: RuleInfo[];
  snapshot: Snapshot;
  history?: History;
}

function Verdict({ met: { average, recent } }: { met: NonNullable<Forecast['deadline']> }): VNode {
  if (average && recent) return <Badge tone="good">in time</Badge>;
  if (!average && !recent) return <Badge tone="bad">late</Badge>;
  return <Badge tone="warn">late at the {average ? 'recent' : 'average'} pace</Badge>;
}

export function Deadlines({ rules, snapshot, history }: Props): VNode | null {
  const rows = rules.flatMap((rule, index) => {
    const met = history?.forecast.find((forecast) => forecast.rule === rule.id)?.deadline;
    const count = snapshot.ruleTotals[index]?.count ?? 0;
    return rule.deadline ? { rule, due: rule.deadline, met, ...countsOf([{ rule, count }]) } : [];
  });
  if (rows.length === 0) return null;
  return (
    <Card title="Deadlines">
      <Table
        id="deadlines"
        rows={rows}
        top={rows.length}
        sort="Due"
        columns={[
          {
            title: 'Rule',
            kind: 'main',
            value: ({ rule }) => rule.title,
            cell: ({ rule }) => (
              <Link to={history ? { view: 'forecast', forecast: rule.id } : { view: 'rules', rule: rule.id }}>
                <RuleName rule={rule} />
              </Link>
            ),
          },
          findingsColumn,
          {
            title: 'Due',
            value: ({ due }) => due,
            cell: ({ due, met }) => (
              <>
                {day(due)}
                {met && <Verdict met={met} />}
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
