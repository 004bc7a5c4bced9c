import type { VNode } from 'preact';
import type { Snapshot } from '../../data/page-data';
import type { FileRow } from '../../model/files';
import { Card } from '../parts/card';
import { fileColumn, findingsColumn } from '../parts/columns';
import { Table } from '../parts/table';

export function Files({ snapshot, files }: { snapshot: Snapshot; files: FileRow[] }): VNode {
  return (
    <Card title="Files">
      <Table
        id="files"
        rows={files}
        sort="-Score"
        columns={[
          fileColumn,
          snapshot.projects.length > 1 && { title: 'Project', minor: true, value: (file) => file.project },
          snapshot.owners.length > 1 && {
            title: 'Owners',
            minor: true,
            value: (file) => file.owners.join(', '),
          },
          findingsColumn,
          { title: 'Score', kind: 'bar', value: (file) => file.score },
        ]}
      />
    </Card>
  );
}
