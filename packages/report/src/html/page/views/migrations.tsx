import type { Adoption } from '@nx-debt/core';
import type { VNode } from 'preact';
import type { History, Snapshot } from '../../data/page-data';
import { percentDone } from '../../data/percent-done';
import { dayOfZero, number } from '../../model/format';
import { whenReached } from '../../model/periods';
import { unpackSeries } from '../../model/series';
import { Chart } from '../chart/chart';
import { COLOURS } from '../chart/plot-options';
import { Card } from '../parts/card';

interface Props {
  snapshot: Snapshot;
  history?: History;
}

function outlook({ id, debt }: Adoption, history?: History): string | undefined {
  const forecast = history?.adoptionForecast.find((entry) => entry.id === id);
  if (!history || !forecast) return undefined;
  const { average, recent } = forecast;
  if (debt === 0) return average ? `Finished ${whenReached(history, average)}` : undefined;
  const now = history.times.at(-1) ?? 0;
  return `Done at average pace: ${dayOfZero(average, now)} · Recent pace: ${dayOfZero(recent, now)}`;
}

function Migration({ metric, history }: { metric: Adoption; history?: History }): VNode {
  const percent = percentDone(metric);
  return (
    <li>
      <h3>
        {metric.label} <span>{percent === null ? '' : `${percent}% done`}</span>
      </h3>
      <progress aria-label={metric.label} max={100} value={percent ?? 0} />
      <p class="hint">
        <span>
          {percent === null
            ? 'Nothing matches yet'
            : `${number(metric.adopted)} migrated, ${number(metric.debt)} left`}
        </span>
        <span>{outlook(metric, history)}</span>
      </p>
    </li>
  );
}

export function MigrationList({ snapshot, history }: Props): VNode {
  return (
    <Card title="Migrations">
      <ul class="migrations">
        {snapshot.adoption.map((metric) => (
          <Migration metric={metric} history={history} />
        ))}
      </ul>
    </Card>
  );
}

export function Migrations({ snapshot, history }: Props): VNode {
  const lines = unpackSeries(history?.adoption ?? []).map(({ name, values }, index) => ({
    name: snapshot.adoption.find(({ id }) => id === name)?.label ?? name,
    values,
    colour: index % COLOURS,
  }));
  return (
    <>
      <MigrationList snapshot={snapshot} history={history} />
      {history && lines.length > 0 && (
        <Card title="Percent done over time">
          <Chart
            label="Percent done over time"
            history={history}
            lines={lines}
            height={300}
            scale="percent"
          />
        </Card>
      )}
    </>
  );
}
