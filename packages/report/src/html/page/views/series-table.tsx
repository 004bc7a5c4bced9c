import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Split } from '../../data/page-data';
import { number } from '../../model/format';
import { type Series, changeOver, changesOf } from '../../model/series';
import type { Range } from '../../model/timeline';
import { COLOURS } from '../chart/plot-options';
import { Swatch } from '../chart/readout';
import { reveal } from '../reveal';
import { Card } from '../parts/card';
import { Delta, RuleName } from '../parts/cells';
import { Link } from '../parts/link';
import { type Column, Table } from '../parts/table';

interface Props {
  series: Series[];
  split: Split;
  drawn: Series[];
  range: Range;
  rules: RuleInfo[];
}

export function SeriesTable({ series, split, drawn, range, rules }: Props): VNode {
  const changes = useMemo(() => series.map((line) => changesOf([line])), [series]);
  const rows = series.map((line, rank) => ({ line, rank, change: changeOver(changes[rank] ?? [], range) }));
  type Row = (typeof rows)[number];

  const scoreAt = (title: string, index: number): Column<Row> => ({
    title,
    kind: 'number',
    value: ({ line }) => line.values[index] ?? -1,
    cell: ({ line }) =>
      line.values[index] == null ? <span class="muted">no data</span> : number(line.values[index]),
  });
  const name = ({ line, rank }: Row): VNode => {
    const rule = split === 'rule' && rules.find(({ id }) => id === line.name);
    return (
      <Link to={{ split, series: line.name }} onClick={() => reveal('main')}>
        {drawn.length > 0 && <Swatch colour={drawn.includes(line) ? rank % COLOURS : undefined} />}
        {rule ? <RuleName rule={rule} /> : line.name}
      </Link>
    );
  };

  return (
    <Card title={`Change by ${split}`} hint="From the first to the last revision in the chart.">
      <Table
        id="series"
        rows={rows}
        sort="-Last"
        pageSize={25}
        empty="No rule is tracked yet."
        columns={[
          { title: 'Name', kind: 'main', value: ({ line }) => line.name, cell: name },
          { ...scoreAt('First', range[0]), minor: true },
          scoreAt('Last', range[1]),
          {
            title: 'Change',
            kind: 'number',
            value: (row) => row.change,
            cell: (row) => <Delta value={row.change} />,
          },
        ]}
      />
    </Card>
  );
}
