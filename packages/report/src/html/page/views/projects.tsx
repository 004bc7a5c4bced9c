import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { History, ProjectTotal, Snapshot } from '../../data/page-data';
import type { Values } from '../../data/steps';
import { number } from '../../model/format';
import { changeOver, changesOf, trackingStarts, unpackSeries } from '../../model/series';
import { Card } from '../parts/card';
import { Delta } from '../parts/cells';
import { Link } from '../parts/link';
import { type Column, Table } from '../parts/table';

const density = ({ score, lines }: ProjectTotal): number => (lines ? (1000 * score) / lines : 0);

/** Debt in a library also weighs on each project that uses it. */
const impact = ({ score, dependents = 0 }: ProjectTotal): number => score * (1 + dependents);

const [WIDTH, HEIGHT] = [90, 18];

/** A line from its lowest value to its highest, with the same width for each revision. */
function Sparkline({ values }: { values: Values }): VNode {
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  const [low = 0, high = 0] = [known[0], known.at(-1)];
  const path = values.map((value, index) => {
    if (value === null) return '';
    const x = (WIDTH * index) / (values.length - 1);
    const y = HEIGHT * (high === low ? 0.5 : (high - value) / (high - low));
    return `${values[index - 1] == null ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}h0`;
  });
  return (
    <svg class="sparkline" width={WIDTH} height={HEIGHT} aria-hidden="true">
      <path d={path.join('')} />
    </svg>
  );
}

function trendColumns(history: History, minor: boolean): Column<ProjectTotal>[] {
  const trends = new Map(
    unpackSeries(history.splits.project).map((line) => {
      // From its first revision on, as the line beside it shows: a project's birth is no trend.
      const first = line.values.findIndex((value) => value !== null);
      const change = changeOver(changesOf([line]), [first, line.values.length - 1]);
      return [line.name, { ...line, change }];
    }),
  );
  const changeOf = ({ name }: ProjectTotal): number => trends.get(name)?.change ?? 0;
  const sparkline = ({ name }: ProjectTotal): VNode | undefined => {
    const values = trends.get(name)?.values;
    const to = { view: 'trend', split: 'project', series: name, from: '', to: '' };
    return (
      values && (
        <Link to={to} aria-label={`Trend of ${name}`}>
          <Sparkline values={values} />
        </Link>
      )
    );
  };
  return [
    { title: 'Trend', minor: true, value: changeOf, cell: sparkline },
    {
      title: 'Change',
      kind: 'number',
      minor,
      value: changeOf,
      cell: (row) => <Delta value={changeOf(row)} />,
    },
  ];
}

export function Projects({ snapshot, history }: { snapshot: Snapshot; history?: History }): VNode {
  const rows = snapshot.projectTotals;
  const hasLines = rows.some(({ lines }) => lines);
  const hasGraph = rows.some(({ dependents }) => dependents !== undefined);
  // A phone has room for the change or for the impact.
  const trend = useMemo(() => (history ? trendColumns(history, hasGraph) : []), []);
  const hint = [
    hasGraph && 'Impact is the score × (1 + the projects that depend on it, directly or through others).',
    hasLines && 'Lines are those of the scanned files.',
    history &&
      trackingStarts(history).length > 0 &&
      'The step where a rule starts being tracked is no change.',
    !history && 'The page of "nx-debt walk" adds the trend.',
  ];
  return (
    <Card title="Projects" hint={hint.filter(Boolean).join(' ')}>
      <Table
        id="projects"
        rows={rows}
        sort={hasGraph ? '-Impact' : '-Score'}
        columns={[
          {
            title: 'Project',
            kind: 'main',
            value: ({ name }) => name,
            cell: ({ name, score, dependents }) => (
              <>
                {score > 0 ? <Link to={{ view: 'files', project: name }}>{name}</Link> : name}
                {Boolean(dependents) && <p class="hint narrow-only">used by {number(dependents ?? 0)}</p>}
              </>
            ),
          },
          ...trend,
          hasLines && { title: 'Lines', kind: 'number', minor: true, value: ({ lines = 0 }) => lines },
          hasLines && {
            title: 'Per 1,000 lines',
            kind: 'number',
            value: density,
            cell: (row) => (row.lines ? density(row).toFixed(1) : ''),
          },
          { title: 'Score', kind: hasGraph ? 'number' : 'bar', value: ({ score }) => score },
          hasGraph && {
            title: 'Dependents',
            kind: 'number',
            minor: true,
            value: ({ dependents = 0 }) => dependents,
          },
          hasGraph && { title: 'Impact', kind: 'bar', value: impact },
        ]}
      />
    </Card>
  );
}
