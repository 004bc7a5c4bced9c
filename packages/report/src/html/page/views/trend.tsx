import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { History, Split } from '../../data/page-data';
import { counted, day, shortHash } from '../../model/format';
import { commitChanges } from '../../model/periods';
import { changesByRevision, highestFirst, trackingStarts, unpackSeries } from '../../model/series';
import { type Range, pan, rangeOf, routeOf, zoom } from '../../model/timeline';
import { Chart } from '../chart/chart';
import { COLOURS } from '../chart/plot-options';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Link } from '../parts/link';
import { UnusedFilters } from '../parts/unused-filters';
import { CommitTable } from './commit-table';
import { LargestChanges } from './largest-changes';
import { SeriesTable } from './series-table';

const SPLITS: Record<Split, string> = {
  rule: 'Rule',
  project: 'Project',
  owner: 'Owner',
  package: 'Package',
};

const FILTERS = ['owner', 'project', 'rule'] as const;

interface Props {
  range: Range;
  length: number;
  onRange(range: Range): void;
}

function ZoomButtons({ range, length, onRange }: Props): VNode {
  const [from, to] = range;
  const anchor = to === length - 1 ? to : (from + to) / 2;
  const button = (label: string, symbol: string, next: Range): VNode => (
    <button
      aria-label={label}
      title={label}
      aria-disabled={next[0] === from && next[1] === to}
      onClick={() => onRange(next)}
    >
      {symbol}
    </button>
  );
  return (
    <div class="segments" role="group" aria-label="Zoom">
      {button('Earlier', '←', pan(range, -1, length))}
      {button('Zoom in', '+', zoom(range, 0.5, anchor, length))}
      {button('Zoom out', '−', zoom(range, 2, anchor, length))}
      {button('Later', '→', pan(range, 1, length))}
      {button('All revisions', 'All', [0, length - 1])}
    </div>
  );
}

/** Says in words what the marks on a chart stand for. */
function HistoryNotes({ history, rule }: { history: History; rule?: string }): VNode {
  return (
    <>
      {history.historyEndsAt && (
        <p class="note">
          This clone is shallow: its history ends at <code>{shortHash(history.historyEndsAt)}</code>. Run{' '}
          <code>git fetch --unshallow</code> to see further back.
        </p>
      )}
      {trackingStarts(history, rule).map(({ index, rules }) => (
        <p class="note">
          Tracking of {rules.join(', ')} starts on {day(history.times[index] ?? 0)}. A step there is not new
          debt.
        </p>
      ))}
    </>
  );
}

export function Trend({ history, rules }: { history: History; rules: RuleInfo[] }): VNode {
  const { route, go } = useNavigation();
  const { length } = history.times;
  const range = rangeOf(route, length);
  const onRange = (next: Range): void => go(routeOf(next, length));

  // A single project or owner would only repeat the total.
  const offered = (Object.keys(SPLITS) as Split[]).filter(
    (split) => history.splits[split].length > (split === 'project' || split === 'owner' ? 1 : 0),
  );
  // Until the reader picks a split, a filter by owner, project or rule chooses the line.
  const hasLine = (split: Split, name?: string): boolean =>
    offered.includes(split) && history.splits[split].some((line) => line.name === name);
  const filter = FILTERS.find((name) => hasLine(name, route[name]));
  const split = route.split ? offered.find((split) => split === route.split) : filter;
  const lineName = route.split || !filter ? route.series : route[filter];
  const series = useMemo(() => highestFirst(unpackSeries(history.splits[split ?? 'rule'])), [split]);
  const chosen = split && series.find(({ name }) => name === lineName);
  const rule = split === 'rule' ? chosen?.name : undefined;
  const drawn = chosen ? [chosen] : split ? series.slice(0, COLOURS) : [];
  const lines = split
    ? drawn.map((line) => ({ ...line, colour: series.indexOf(line) % COLOURS }))
    : [{ name: 'Total', values: history.total, colour: 0 }];
  const changes = useMemo(() => changesByRevision(history, chosen), [chosen]);
  const moves = { history, range, of: chosen?.name, commits: commitChanges(history, split, chosen?.name) };

  const title = chosen ? `Score of ${chosen.name}` : split ? `Score by ${split}` : 'Total score';
  const [first = 0, last = 0] = range.map((index) => history.times[index]);
  const choice = (label: string, value?: Split): VNode => (
    <Link to={{ split: value ?? 'total', series: '' }} aria-current={value === split ? 'true' : undefined}>
      {label}
    </Link>
  );

  return (
    <>
      <UnusedFilters
        used={FILTERS.find((name) => chosen && name === split && route[name] === chosen.name)}
        line={chosen?.name}
      />
      <Card
        title={title}
        hint={`${day(first)} to ${day(last)} · ${counted(range[1] - range[0] + 1, 'revision')} · drag to zoom`}
        actions={
          <>
            {chosen && <Link to={{ split, series: '' }}>All {split}s</Link>}
            <div class="segments" role="group" aria-label="Split by">
              {choice('Total')}
              {offered.map((value) => choice(SPLITS[value], value))}
            </div>
            <ZoomButtons range={range} length={length} onRange={onRange} />
          </>
        }
      >
        <Chart
          label={title}
          history={history}
          lines={lines}
          height={340}
          rule={rule}
          range={range}
          onRange={onRange}
        />
        {split && !chosen && series.length > COLOURS && (
          <p class="note">
            The chart shows the {COLOURS} highest of {counted(series.length, split)}. Choose any other in the
            table below.
          </p>
        )}
        <HistoryNotes history={history} rule={rule} />
      </Card>
      <div class="columns">
        <LargestChanges {...moves} changes={changes} direction={1} />
        <LargestChanges {...moves} changes={changes} direction={-1} />
      </div>
      {history.commits.length + history.unexamined.length > 0 && <CommitTable {...moves} changes={changes} />}
      <SeriesTable series={series} split={split ?? 'rule'} drawn={drawn} range={range} rules={rules} />
    </>
  );
}
