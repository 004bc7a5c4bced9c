import type { Series } from './walk';

export const BLOCKS = '▁▂▃▄▅▆▇█';
/** Short of the full block, or sparklines in adjacent rows would run together. */
const SPARK_STEPS = 5;

/** Exactly `width` values, evenly spaced, with the first and the last among them. */
export function resample(series: Series, width: number): Series {
  if (width >= series.length) {
    return Array.from({ length: width }, (_, at) => series[Math.floor((at * series.length) / width)]);
  }
  return Array.from(
    { length: width },
    (_, at) => series[Math.round((at * (series.length - 1)) / (width - 1))],
  );
}

export function rangeOf(series: Series): { low: number; high: number } {
  const known = series.filter((value) => value !== undefined).sort((a, b) => a - b);
  return { low: known[0] ?? 0, high: known.at(-1) ?? 0 };
}

/** Scaled from the series' lowest value to its highest. A gap is a dot. */
export function sparkline(series: Series, width: number): string {
  const { low, high } = rangeOf(series);
  const block = (value: number): string =>
    BLOCKS.charAt(Math.round(((value - low) / (high - low || 1)) * SPARK_STEPS));
  return resample(series, Math.min(width, series.length))
    .map((value) => (value === undefined ? '·' : block(value)))
    .join('');
}
