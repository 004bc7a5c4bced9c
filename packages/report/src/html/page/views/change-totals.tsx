import type { VNode } from 'preact';
import type { Change } from '../../data/page-data';
import { NO_FILTERS } from '../../model/route';
import { Card } from '../parts/card';
import { changeColumn } from '../parts/columns';
import { Link } from '../parts/link';
import { type Column, Table } from '../parts/table';

function nameColumn(filter: 'project' | 'owner'): Column<{ name: string }> {
  return {
    title: 'Name',
    kind: 'main',
    value: ({ name }) => name,
    cell: ({ name }) => <Link to={{ ...NO_FILTERS, view: 'overview', [filter]: name }}>{name}</Link>,
  };
}

export function ChangeTotals({ change: { projects, owners } }: { change: Change }): VNode {
  return (
    <>
      <Card title="By project" hint="The gate looks only at what was added and fixed.">
        <Table
          id="projects"
          rows={projects}
          sort="-Change"
          columns={[
            nameColumn('project'),
            { title: 'Added', kind: 'number', value: (project) => project.added },
            { title: 'Fixed', kind: 'number', value: (project) => project.fixed },
            changeColumn,
          ]}
        />
      </Card>
      {owners.length > 1 && (
        <Card title="By owner">
          <Table id="owners" rows={owners} sort="-Change" columns={[nameColumn('owner'), changeColumn]} />
        </Card>
      )}
    </>
  );
}
