import type { Skipped } from '@nx-debt/core';
import type { VNode } from 'preact';
import type { Snapshot } from '../../data/page-data';
import { Card } from '../parts/card';
import { Path } from '../parts/cells';
import { FileLink } from '../parts/host-links';
import { Table } from '../parts/table';

export function NotCounted({
  skipped,
  ignored,
}: {
  skipped: Skipped[];
  ignored: Snapshot['ignored'];
}): VNode {
  return (
    <>
      {skipped.length > 0 && (
        <Card title="Skipped files" hint="No rule ran on them, so the score leaves them out.">
          <Table
            id="skipped"
            rows={skipped}
            sort="File"
            columns={[
              {
                title: 'File',
                kind: 'main',
                value: ({ path }) => path,
                cell: ({ path }) => <Path path={path} />,
              },
              { title: 'Reason', kind: 'main', value: ({ reason }) => reason },
            ]}
          />
        </Card>
      )}
      {ignored.length > 0 && (
        <Card
          title="Ignored findings"
          hint={
            <>
              Dropped from the score by <code>debt-ignore-next-line</code>.
            </>
          }
        >
          <Table
            id="ignored"
            rows={ignored}
            sort="Place"
            columns={[
              {
                title: 'Place',
                kind: 'main',
                value: ({ path, line }) => `${path}:${line}`,
                cell: ({ path, line }) => (
                  <FileLink path={path} line={line}>
                    <Path path={path} line={line} />
                  </FileLink>
                ),
              },
              { title: 'Rule', value: ({ rule }) => rule },
            ]}
          />
        </Card>
      )}
    </>
  );
}
