import type { VNode } from 'preact';
import type { FileRow } from '../../model/files';
import { totalsByOwner } from '../../model/totals';
import { Card } from '../parts/card';
import { totalColumns } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

export function Owners({ files }: { files: FileRow[] }): VNode {
  return (
    <Card title="Owners" hint="From CODEOWNERS. A file counts for each of its owners.">
      <Table
        id="owners"
        rows={totalsByOwner(files)}
        sort="-Score"
        columns={[
          {
            title: 'Owner',
            kind: 'main',
            value: ({ name }) => name,
            cell: ({ name }) => <Link to={{ view: 'files', owner: name }}>{name}</Link>,
          },
          ...totalColumns,
        ]}
      />
    </Card>
  );
}
