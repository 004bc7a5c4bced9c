import type { VNode } from 'preact';
import type { Snapshot } from '../../data/page-data';
import type { FileRow } from '../../model/files';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { fileColumn, findingsColumn } from '../parts/columns';
import { Table } from '../parts/table';
import { FileFindings } from './file-findings';

export function Files({
  snapshot,
  files,
  all,
}: {
  snapshot: Snapshot;
  files: FileRow[];
  all: FileRow[];
}): VNode {
  const { route } = useNavigation();
  const find = (rows: FileRow[]): FileRow | undefined => rows.find(({ path }) => path === route.file);
  if (route.file)
    return (
      <FileFindings
        path={route.file}
        whole={find(all)}
        passing={find(files)}
        churnDays={snapshot.churnDays}
      />
    );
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
