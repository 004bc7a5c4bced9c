import type { VNode } from 'preact';
import type { Change } from '../../data/page-data';
import { movementOf, otherParts } from '../../model/change-files';
import { type ChangeRow, filterChanges } from '../../model/filter-changes';
import { Card } from '../parts/card';
import { movementColumns } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

interface Props {
  change: Change;
  all: ChangeRow[];
}

function Totals({ change, all, by }: Props & { by: 'project' | 'owner' }): VNode {
  const rows = change[`${by}s`].map(({ name, delta }) => ({
    name,
    ...movementOf(filterChanges(all, { [by]: name }), delta),
  }));
  return (
    <Table
      id={`${by}s`}
      rows={rows}
      sort="-Change"
      columns={[
        {
          title: 'Name',
          kind: 'main',
          value: ({ name }) => name,
          cell: (row) => (
            <>
              <Link to={{ view: 'overview', [by]: row.name }}>{row.name}</Link>
              <p class="hint">{otherParts(row)}</p>
            </>
          ),
        },
        ...movementColumns,
      ]}
    />
  );
}

export function ChangeTotals(props: Props): VNode {
  return (
    <>
      <Card
        title="By project"
        hint="The figures are scores. The gate weighs what was added against what was fixed."
      >
        <Totals {...props} by="project" />
      </Card>
      {props.change.owners.length > 1 && (
        <Card title="By owner">
          <Totals {...props} by="owner" />
        </Card>
      )}
    </>
  );
}
