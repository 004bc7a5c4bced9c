import { BLOCKS, rangeOf, resample } from '../content/sparkline';
import type { Series } from '../content/walk';
import type { Screen } from './screen';

const HEIGHT = 5;
const MAX_WIDTH = 96;
const MAX_COLUMN_WIDTH = 6;

/** Columns from the lowest value to the highest, which label the axis. Nothing for a flat series. */
export function chart({ colors, columns }: Screen, series: Series, from: string, to: string): string[] {
  const { low, high } = rangeOf(series);
  if (low === high) return [];
  const margin = Math.max(String(high).length, String(low).length) + 2;
  const room = Math.min(columns - margin - 2, MAX_WIDTH);
  const width = series.length * Math.min(Math.floor(room / series.length), MAX_COLUMN_WIDTH) || room;
  const heights = resample(series, width).map((value) =>
    value === undefined ? 0 : 1 + Math.round(((value - low) / (high - low)) * (HEIGHT * BLOCKS.length - 1)),
  );

  const rows = Array.from({ length: HEIGHT }, (_, fromTop) => {
    const below = (HEIGHT - 1 - fromTop) * BLOCKS.length;
    const blocks = heights.map((height) => BLOCKS[Math.min(height - below, BLOCKS.length) - 1] ?? ' ');
    const label = fromTop === 0 ? `${high} ┤` : below === 0 ? `${low} ┤` : '│';
    return colors.dim(label.padStart(margin + 2)) + colors.yellow(blocks.join('').trimEnd());
  });
  return [...rows, ' '.repeat(margin + 2) + colors.dim(`${from}  ${to.padStart(width - from.length - 2)}`)];
}
