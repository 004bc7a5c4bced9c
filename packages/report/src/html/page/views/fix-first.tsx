import type { VNode } from 'preact';
import type { Snapshot } from '../../data/page-data';
import { type FileRow, mainRule, priority } from '../../model/files';
import { Card } from '../parts/card';
import { fileColumn } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

/** With `top`, the short form for the overview. */
export function FixFirst({
  snapshot: { churnDays },
  files,
  top,
}: {
  snapshot: Snapshot;
  files: FileRow[];
  top?: number;
}): VNode {
  const hasChurn = churnDays !== undefined;
  const ranking = top
    ? 'High scores in files that change often.'
    : `Debt costs most where people work. Priority is the score × (1 + commits in the last ${churnDays} days).`;
  return (
    <Card
      title="Fix first"
      hint={hasChurn ? ranking : 'By score alone: there is no git history to tell which files change often.'}
      actions={top && <Link to={{ view: 'fix-first' }}>Full ranking</Link>}
    >
      <Table
        id="fix"
        rows={files}
        top={top}
        sort={hasChurn ? '-Priority' : '-Score'}
        columns={[
          fileColumn,
          !top && { title: 'Mostly', minor: true, value: (file) => mainRule(file)?.title ?? '' },
          { title: 'Score', kind: hasChurn ? 'number' : 'bar', value: (file) => file.score },
          hasChurn && { title: 'Commits', kind: 'number', minor: true, value: (file) => file.commits },
          hasChurn && { title: 'Priority', kind: top ? 'number' : 'bar', value: priority },
        ]}
      />
    </Card>
  );
}
