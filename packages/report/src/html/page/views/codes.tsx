import type { VNode } from 'preact';
import type { FileRow } from '../../model/files';
import { totalsByCode } from '../../model/totals';
import { Card } from '../parts/card';
import { totalColumns } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

export function Codes({ files }: { files: FileRow[] }): VNode | null {
  const rows = totalsByCode(files);
  return rows.length === 0 ? null : (
    <Card title="Tool findings by code" hint="A code is the tool's own name for one of its checks.">
      <Table
        id="codes"
        rows={rows}
        sort="-Score"
        columns={[
          {
            title: 'Code',
            kind: 'main',
            value: ({ code }) => code,
            cell: ({ rule, code }) => <Link to={{ view: 'files', rule: rule.id, q: code }}>{code}</Link>,
          },
          { title: 'Rule', minor: true, value: ({ rule }) => rule.title },
          ...totalColumns,
        ]}
      />
    </Card>
  );
}
