import type { VNode } from 'preact';
import type { History } from '../../data/page-data';
import { day, number } from '../../model/format';
import { periodExtent, periodName } from '../../model/periods';
import { Delta } from '../parts/cells';
import type { Line } from './plot-options';

interface Props {
  history: History;
  lines: Line[];
  future: number[];
  percent: boolean;
  index: number;
  left: number;
  chartWidth: number;
}

const WIDTH = 270;
const OFFSET = 14;

export function Swatch({ colour }: { colour?: number }): VNode {
  return <i class="swatch" style={{ background: `var(--line-${colour}, var(--border))` }} />;
}

/** The revision under a chart's cursor, and each line's value there. */
export function Readout({ history, lines, future, percent, index, left, chartWidth }: Props): VNode {
  const isPast = index < history.times.length;
  const time = history.times[index] ?? future[index - history.times.length] ?? 0;
  // A period's change is not the doing of its last commit, so it shows no hash.
  const isPeriod = isPast && history.by !== 'commit';
  const place =
    left > chartWidth / 2 ? Math.max(0, left - OFFSET - WIDTH) : Math.min(chartWidth - WIDTH, left + OFFSET);
  const row = ({ name, values, colour }: Line): VNode => {
    const [before, value] = [values[index - 1], values[index]];
    return (
      <li>
        <Swatch colour={colour} />
        <span class="name">{name}</span>
        {isPast && !percent && value != null && before != null && value !== before && (
          <Delta value={value - before} />
        )}
        <b>
          {value == null ? 'no data' : `${number(isPast ? value : Math.round(value))}${percent ? '%' : ''}`}
        </b>
      </li>
    );
  };
  return (
    <div class="readout" role="tooltip" style={{ left: `${place}px`, width: `${WIDTH}px` }}>
      <p>
        <b>{isPeriod ? periodName(history, index) : day(time)}</b>{' '}
        {isPast && !isPeriod && <code>{history.hashes[index]}</code>}
      </p>
      {isPast && <p class="hint">{isPeriod ? periodExtent(history, index) : periodName(history, index)}</p>}
      <ul>{lines.filter(({ dashed, values }) => (isPast ? !dashed : values[index] != null)).map(row)}</ul>
    </div>
  );
}
