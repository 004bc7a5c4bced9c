import type { GateFailure } from '@nx-debt/core';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { History, PageData, Snapshot } from '../../data/page-data';
import { areasOf } from '../../model/areas';
import { countsOf } from '../../model/counts';
import type { FileRow } from '../../model/files';
import { counted } from '../../model/format';
import type { Route } from '../../model/route';
import { Chart } from '../chart/chart';
import { Card } from '../parts/card';
import { RuleName } from '../parts/cells';
import { findingsColumn } from '../parts/columns';
import { CutNotice } from '../parts/cut-notice';
import { Link } from '../parts/link';
import { Notice } from '../parts/notice';
import { RunNotices } from '../parts/run-notices';
import { Table } from '../parts/table';
import { Treemap } from '../parts/treemap';
import { Deadlines } from './deadlines';
import { FixFirst } from './fix-first';
import { Headlines } from './headlines';
import { MigrationList } from './migrations';

interface Props {
  data: PageData;
  snapshot: Snapshot;
  history?: History;
  files: FileRow[];
}

const TOP = 6;

const only = (names: string[]): string => (names.length === 1 ? (names[0] as string) : '');

const routeToCauses = ({ rules, projects }: GateFailure): Route => ({
  view: 'files',
  rule: only(rules),
  project: only(projects),
});

function WorstRules({ data, snapshot }: Props): VNode {
  const rows = data.rules
    .map((rule, index) => ({ rule, count: 0, score: 0, ...snapshot.ruleTotals[index] }))
    .filter(({ count }) => count > 0)
    .map((row) => ({ ...row, ...countsOf([row]) }));
  return (
    <Card
      title="Costliest rules"
      hint="The score of all their findings."
      actions={<Link to={{ view: 'rules' }}>All rules</Link>}
    >
      <Table
        id="rules"
        rows={rows}
        top={TOP}
        sort="-Score"
        columns={[
          {
            title: 'Rule',
            kind: 'main',
            value: ({ rule }) => rule.title,
            cell: ({ rule }) => (
              <Link to={{ view: 'files', rule: rule.id }}>
                <RuleName rule={rule} />
              </Link>
            ),
          },
          findingsColumn,
          { title: 'Score', kind: 'bar', value: (row) => row.score },
        ]}
      />
    </Card>
  );
}

export function Overview(props: Props): VNode {
  const { data, snapshot, history, files } = props;
  const areas = useMemo(() => areasOf(files), [files]);
  const isClean = snapshot.filesWithFindings === 0 && data.scannedFiles > 0;
  return (
    <>
      <RunNotices data={data} routeTo={files.length > 0 ? routeToCauses : () => undefined} />
      {isClean && (
        <Notice
          tone="good"
          title="No debt found"
          lines={[
            `${counted(data.rules.length, 'rule')} found nothing in ${counted(data.scannedFiles, 'file')}.`,
          ]}
        />
      )}
      {data.history && !history && (
        <Notice
          tone="info"
          title="One revision makes no trend"
          lines={[
            data.history.historyEndsAt
              ? 'This clone is shallow. Run "git fetch --unshallow", then walk again.'
              : 'Walk more revisions for a chart and a forecast, such as with "nx-debt walk --by commit -n 100".',
          ]}
        />
      )}
      <Headlines {...props} />
      <CutNotice snapshot={snapshot} />
      <div class="columns">
        {history && (
          <Card
            title="Score over time"
            hint={counted(history.times.length, 'revision')}
            actions={<Link to={{ view: 'trend' }}>Explore the trend</Link>}
          >
            <Chart
              label="Score over time"
              history={history}
              height={310}
              lines={[{ name: 'Total', values: history.total, colour: 0 }]}
            />
          </Card>
        )}
        {snapshot.score > 0 && (
          <Card
            title="Where the debt is"
            hint={snapshot.projects.length > 1 ? 'By project and folder' : 'By folder'}
            actions={<Link to={{ view: 'map' }}>Open the map</Link>}
          >
            <Treemap areas={areas} snapshot={snapshot} height={286} />
          </Card>
        )}
      </div>
      {files.length > 0 && (
        <div class="columns">
          <WorstRules {...props} />
          <FixFirst snapshot={snapshot} files={files} top={TOP} />
        </div>
      )}
      <div class="columns">
        {snapshot.adoption.length > 0 && <MigrationList snapshot={snapshot} history={history} />}
        <Deadlines rules={data.rules} snapshot={snapshot} history={history} />
      </div>
    </>
  );
}
