import type { VNode } from 'preact';
import { countsOf, describeCounts } from '../../model/counts';
import type { FileRow } from '../../model/files';
import { counted, number } from '../../model/format';
import { IN_FILE, NO_FILTERS } from '../../model/route';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Badge, RuleName } from '../parts/cells';
import { scoreColumn } from '../parts/columns';
import { FileLink } from '../parts/host-links';
import { HowToFix } from '../parts/how-to-fix';
import { Link } from '../parts/link';
import { Table } from '../parts/table';

interface Props {
  all: FileRow[];
  /** The files with only the findings that pass the filters. */
  files: FileRow[];
  churnDays?: number;
}

/** The file that the reader opened. */
export function FileFindings({ all, files, churnDays }: Props): VNode {
  const { file: path = '' } = useNavigation().route;
  const whole = all.find((file) => file.path === path);
  const passing = files.find((file) => file.path === path);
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
            <Link to={{ file: '' }}>Back to the list</Link>
          </>
        }
      >
        <Table
          id={IN_FILE}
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
                  {rule.maxLines !== undefined || rule.isAmount ? (
                    <Badge>{describeCounts(countsOf([{ rule, count }]))}</Badge>
                  ) : (
                    count !== 1 && <Badge>× {number(count)}</Badge>
                  )}
                  {code && <Badge>{code}</Badge>}
                  {message && message !== source && <p class="hint">{message}</p>}
                  {source && <code class="source">{source}</code>}
                </>
              ),
            },
            scoreColumn,
          ]}
        />
      </Card>
      <HowToFix rules={findings.map(({ rule }) => rule)} />
    </>
  );
}
