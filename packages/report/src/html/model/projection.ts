import type { Values } from '../data/steps';
import { secondsOf } from './format';

/** How far the chart looks ahead at most, in lengths of the history. */
const LOOK_AHEAD = 3;

export interface Projection {
  /** The times after the newest revision at which a line ends. */
  future: number[];
  /** For each day of zero, a value at every past and future time. */
  lines: Values[];
}

/** Straight lines from the newest revision to each day of zero, cut off where the past would be squeezed out. */
export function project(
  times: number[],
  remaining: number,
  zeroDays: string[],
  deadline?: string,
): Projection {
  const now = times.at(-1) ?? 0;
  const horizon = now + LOOK_AHEAD * (now - (times[0] ?? 0));
  // A day of zero can be the newest revision's own day, whose midnight has passed.
  const zeros = zeroDays.map((day) => Math.max(now + 1, secondsOf(day)));
  const due = deadline ? [secondsOf(deadline)].filter((time) => time > now && time <= horizon) : [];
  const future = [...new Set([...zeros.map((zero) => Math.min(zero, horizon)), ...due])].sort(
    (a, b) => a - b,
  );
  const lines = zeros.map((zero) => [
    ...times.slice(1).map(() => null),
    ...[now, ...future].map((time) => (time > zero ? null : (remaining * (zero - time)) / (zero - now))),
  ]);
  return { future, lines };
}
