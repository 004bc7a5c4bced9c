import type { VNode } from 'preact';
import { describeCounts, linesOverText } from '../../model/counts';
import type { FileRow } from '../../model/files';
import { counted, number } from '../../model/format';
import { NO_FILTERS } from '../../model/route';
import { Card } from '../parts/card';
import { Badge, RuleName } from '../parts/cells';
import { FileLink } from '../parts/host-links';
import { HowToFix } from '../parts/how-to-fix';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

interface Props {
  path: string;
  whole?: FileRow;
  /** The file with only the findings that pass the filters. */
  passing?: FileRow;
  churnDays?: number;
}

export function FileFindings({ path, whole, passing, churnDays }: Props): VNode {
  const findings = passing?.findings ?? [];
  const facts = whole && [
    `Score ${number(whole.score)}`,
    whole.project,
    whole.owners.join(', '),
    churnDays && `${counted(whole.commits, 'commit')} in ${churnDays} days`,
  ];
  return (
    <>
      <Card
        title={path}
        hint={facts?.filter(Boolean).join(' · ')}
        actions={
          <>
            {whole && whole !== passing && <Link to={NO_FILTERS}>Show all {describeCounts(whole)}</Link>}
            <Link to={{ file: '' }}>Back to the files</Link>
          </>
        }
      >
        <Table
          id="findings"
          rows={findings}
          sort="Line"
          empty={whole ? undefined : 'This report lists no findings in that file.'}
          columns={[
            {
              title: 'Line',
              value: ({ line }) => line,
              cell: ({ line }) => (
                <FileLink path={path} line={line}>
                  {line || <span class="muted">whole file</span>}
                </FileLink>
              ),
            },
            {
              title: 'Rule',
              kind: 'main',
              value: ({ rule }) => rule.title,
              cell: ({ rule, count, source, message, code }) => (
                <>
                  <RuleName rule={rule} />
                  {rule.maxLines !== undefined ? (
                    <Badge>{linesOverText(count)}</Badge>
                  ) : (
                    count !== 1 && <Badge>× {number(count)}</Badge>
                  )}
                  {code && <Badge>{code}</Badge>}
                  {message && message !== source && <p class="hint">{message}</p>}
                  {source && <code class="source">{source}</code>}
                </>
              ),
            },
            { title: 'Score', kind: 'number', value: ({ score }) => score },
          ]}
        />
      </Card>
      <HowToFix rules={findings.map(({ rule }) => rule)} />
    </>
  );
}
